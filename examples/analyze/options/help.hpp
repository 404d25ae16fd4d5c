#pragma once

#include <string>

#include "option_table.hpp"
#include "terminal/wrap.hpp"

namespace analyze {

inline std::string help_text() {
    std::string text =
        R"(Estimates and predictions from life data, by maximum likelihood and by exact Bayesian inference.

Usage: analyze FILE [options]
       analyze --demonstrate T,R [options]

FILE is a table with a column of times, or a bare list of times; - reads standard input. Optional
columns are status (failed, censored, left, interval), time_upper, count, entry and sample.
An option whose value ends in ... may be repeated. --version prints the version.
)";
    for (const option_group& group : option_groups()) {
        text += '\n' + group.title + '\n';
        for (const option_entry& entry : group.entries) {
            text += terminal::hanging("  " + entry.name + ' ' + entry.value + ' ', 30, entry.help);
        }
    }
    return text + R"(
Examples, on the files in examples/data
  A first look; add --report fans.html for a page to hand over:
    analyze fans.csv
  Which distribution suits these field data?
    analyze fans.csv --dist all
  The spares needed for the next 2000 hours:
    analyze fans.csv --predict failures-within:2000
  Twelve units, stopped at the ninth failure. When will the other three fail?
    analyze fluid.csv --dist exponential --units 12 --prior rate=gamma:1,2 --predict remaining
  How long would a new test of 20 units take to reach 10 failures?
    analyze turbo-25.csv --dist kies --units 40 --predict future:10/20
  Insulation was tested hot. What is its B10 life at 130 degrees?
    analyze motors.csv --covariate temp:arrhenius --at temp=130
  How many units must run 1000 hours without failing to show 95% reliability at 500?
    analyze --demonstrate 500,0.95 --prior shape=known:2 --time-limit 1000
  The next record of sequence A:
    analyze records.csv --dist left-truncated-exponential --scheme records --predict next-record:1@A

Exit status: 0 if the analysis ran, even if some figures do not exist; 2 for bad input; 1 otherwise.
)";
}

}  // namespace analyze

#include <iostream>

#include <lifetest/io/read.hpp>
#include <lifetest/lifetest.hpp>

namespace lt = lifetest;

int main() {
    const lt::io::data_table table = lt::io::read_data_file("examples/data/warranty-returns.csv");
    for (const auto& warning : table.warnings) {
        std::cout << warning << '\n';
    }
    for (const auto& [number, name, role] : table.columns) {
        std::cout << name << ": " << name_of(role) << '\n';
    }
    const lt::any_scheme data = table.right_truncation.empty()
                                    ? lt::any_scheme{lt::field_data{table.rows}}
                                    : lt::any_scheme{lt::right_truncated{table.rows, table.right_truncation}};
    std::cout << "scale " << lt::fit<lt::weibull>(data).estimate(lt::scale) << ' ' << table.time_unit << '\n';
}

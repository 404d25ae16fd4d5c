#include "io/read_helpers.hpp"

namespace reading {

TEST_CASE("One decimal mark holds for the whole file", "[io][read]") {
    check_rows({
        {"time\n1,234\n2,5", "1.234F 2.5F"},
        {"time\n1,234\n2.5", "1234F 2.5F"},
        {"time\n1.234\n1.234.567", "1234F 1234567F"},
        {"time\n1.234\n2.250", "1.234F 2.25F"},
        {"time;n\n1.234,5;1.000", "1234.5Fx1000"},
        {"time\n450\n1 150\n2\u202F000\n3'000", "450F 1150F 2000F 3000F"},
        {"time,count\n1.150E+03,2.0\n+4,1\n-0,1", "1150Fx2 4F 0F"},
        {"time\n1,234", "1234F", {.decimal = '.'}},
        {"time\n1,234", "1.234F", {.decimal = ','}},
    });
    check_notes({{"time\n1,234\n2.5", "\"1,234\" on line 2 was read as 1234"}});
    check_refusals({
        {"time\n5\n1,234", "line 3: \"1,234\" is ambiguous: give --decimal . to read it as 1234"},
        {"time,n\n\"1,234\",1", "--decimal , to read it as 1.234"},
        {"time;n\n1.150;1", "line 2: \"1.150\" is ambiguous"},
        {"time\n450\n1.150", "line 3: \"1.150\" is ambiguous"},
        {"time;n\n1.5;1\n2,5;1", "line 3: the time is \"2,5\", but the decimal mark of this file is '.'"},
        {"1", "--decimal is \"x\"", {.decimal = 'x'}},
        {"1", "--delimiter is \"7\"", {.delimiter = '7'}},
    });
}

TEST_CASE("Status words and flags are read by the column's name", "[io][read]") {
    check_rows({
        {"time,status\n1,F\n2,s\n3,C\n4,Suspended\n5,Left-censored", "1F 2C 3C 4C 5L"},
        {"time,event\n1,1\n2,0.0", "1F 2C"},
        {"time,failed\n1,TRUE\n2,no", "1F 2C"},
        {"time,censored\n1,1\n2,0", "1C 2F"},
        {"time,status (1=censored)\n1,1\n2,0", "1C 2F"},
        {"time,status (0 = failed)\n1,1\n2,0", "1C 2F"},
        {"time,result\n1,Failed\n2,Running", "1F 2C"},
        {"time,status\n1+,\n2+,S\n3,F", "1C 2C 3F"},
        {"time,status\n1,1\n2,2", "1C 2F", {.failed_values = {"2"}}},
        {"time,status\n1,1\n2,0", "1C 2F", {.censored_values = {"1"}}},
        {"time,status\n1,Wear\n2,leak\n3,ok", "1F 2F 3C", {.failed_values = {"wear", "leak"}}},
        {"time,broke\n1,x\n2,", "1F 2C", {.status_column = "broke", .failed_values = {"x"}}},
        {"time,sex\n1,1\n2,0", "1F 2F", {.status_column = "none"}},
    });
    check_notes({
        {"time,censored\n1,1\n2,0", "Column \"censored\" was read with \"1\" as censored, \"0\" as failed."},
        {"time,event,n\n1,1,1\n2,0,9", "Read 2 rows: 1 as failed, 1 as censored (9 units)."},
        {"1 2 3", "Read 3 rows: 3 as failed, 0 as censored."},
    });
}

TEST_CASE("A status that could mean either is refused with the option that settles it", "[io][read]") {
    check_refusals({
        {"time,status\n1,1\n2,2", "line 3: the status in column \"status\" is \"2\", but codes other than 0/1"},
        {"time,cens\n1,1", "--failed-value and --censored-value"},
        {"time,status (see key)\n1,1", "does not tell whether that means failed or censored"},
        {"time,event\n1,T\n2,F", "line 3: the status column has both"},
        {"time,status\n1,F\n2,", "line 3: the status in column \"status\" is missing"},
        {"time,d\n1,1\n2,0", "give --status-column 2 if it is, or --status-column none"},
        {"time,result\n1,failed\n2,fine", "line 3: the status in column \"result\" is \"fine\""},
        {"time,status\n1+,F", "line 2: the time \"1+\" is marked as censored, but the status \"F\" means failed"},
        {"time,status\n1,0\n2,1\n3,2", "\"1\", which is not among the given values", {.failed_values = {"2"}}},
        {"time,status\n1,2\n2,NA", "line 3", {.failed_values = {"2"}}},
        {"time\n1", "need a status column", {.failed_values = {"2"}}},
        {"time\n1", "is given as both", {.failed_values = {"2"}, .censored_values = {"2.0"}}},
    });
}

TEST_CASE("Two bounds imply the status", "[io][read]") {
    check_rows({
        {"lower,upper\n1,2\n3,\n,4\n5,5\n6,inf\n0,7", "1I2 3C 4L 5F 6C 0I7"},
        {"time,time_upper,status\n1,2,1\n3,3,0\n0,4,left", "1I2 3C 4L"},
    });
}

TEST_CASE("A value that breaks a rule is refused with its line", "[io][read]") {
    check_refusals({
        {"time\n1\n-2", "line 3: the time is \"-2\", but must not be negative"},
        {"time\n1\nNaN", "line 3: the time is \"NaN\", but must be a finite number"},
        {"time\n1\ninf", "line 3: the time is \"inf\""},
        {"time\n1\n1e999", "line 3: the time is \"1e999\""},
        {"time\n1\n0x10", "line 3: the time is \"0x10\""},
        {"time,status\n,F", "line 2: the time is missing"},
        {"1,,3", "line 1: the time is missing"},
        {"time,count\n1,", "line 2: the count is missing"},
        {"time,count\n1,2.5", "line 2: the count is \"2.5\", but must be a whole number"},
        {"time,count\n1,4000000001", "up to 4000000000"},
        {"time,entry\n1,2", "line 2: the entry age is 2, but must not exceed the row's time, 1"},
        {"time,entry,status\n2,2,left", "line 2: the time is 2, but must exceed the entry age"},
        {"time,status\n1,interval", "--time-upper-column"},
        {"lower,upper\n3,2", "line 2: the upper time is 2, but must exceed the row's time, 3"},
        {"time,upper,status\n1,2,S", "line 2: the upper time is 2, but a censored row"},
        {"time,sample\n1,", "line 2: the sample label is missing"},
    });
}

}  // namespace reading

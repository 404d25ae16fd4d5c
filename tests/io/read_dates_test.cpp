#include <array>
#include <initializer_list>
#include <string>

#include "io/read_helpers.hpp"

namespace reading::dates {

using lifetest::io::date_order;

// From 31 March 2021 to 3 May 2022 are 365 + 33 days, and from 2 November 2021 to 30 June 2024 are 59 + 730 + 182.
TEST_CASE("Dates are read in every usual form", "[io][read]") {
    for (const auto& [start, failure, other] : std::initializer_list<std::array<std::string, 3>>{
             {"2021-03-31", "2022-05-03", "2021-11-02"},
             {"2021/3/31", "2022/5/3", "2021/11/2"},
             {"31/03/2021", "03/05/2022", "02/11/2021"},
             {"3/31/21", "5/3/22", "11/2/21"},
             {"31.03.2021", "3.5.2022", "2.11.2021"},
             {"31-Mar-21", "03-May-22", "02-Nov-21"},
             {"March 31st, 2021", "May 3, 2022", "Nov. 2, 2021"},
             {"31. März 2021", "3 mai 2022", "2 de noviembre de 2021"},
             {"2021年3月31日", "2022年5月3日", "2021年11月2日"},
             {"44286", "44684", "44502"},
             {"20210331", "20220503", "20211102"},
             {"2021-03-31T00:00:00Z", "2022-05-03 12:00 AM", "2021-11-02T02:00:00+02:00"},
         }) {
        const std::string rows = ('\n' + failure).append(";").append(start).append("\n;").append(other);
        for (const char* names : {"Failure date;In service", "date_failed;commissioned", "Ausfalldatum;Inbetriebnahme",
                                  "Fecha de fallo;Fecha de instalación", "故障日;設置日"}) {
            check_plain_rows({{names + rows, "398F 971C", {.as_of = "2024-06-30"}}});
        }
    }
    CHECK(table_of("Installed,Failed\n2021-03-31,", {.as_of = "1 April 2021"}).time_unit == "days");
}

TEST_CASE("The end of a life may come from a status, a last sighting or an hour", "[io][read]") {
    const read_options options{.as_of = "2021-02-01"};
    check_plain_rows({
        {"Start date,End date,Status,Qty\n2021-01-01,2021-01-11,F,2\n2021-01-01,2021-01-21,S,3\n2021-01-01,,S,4",
         "10Fx2 20Cx3 31Cx4", options},
        {"Sold,Returned,Last seen\n2021-01-01,2021-01-11,\n2021-01-01,,2021-01-21", "10F 20C"},
        {"Installed,Removed,Cause\n2021-01-01,2021-01-11,Leak\n2021-01-01,2021-01-21,Suspended", "10F/Leak 20C"},
        {"Installed,Failed\n2021-01-01 06:00,2021-01-02 18:00\n2021-01-01,still running", "1.5F 31C", options},
        {"Installed,Failed\n2021-01-01,2021-01-01\n2021-01-01,NA", "1L 31C", options},
        {"Installed,Failed,hours,status\n2021-01-01,2021-01-11,77,F", "77F"},
        {"Installed,Failure date,hours\n2021-01-01,2021-01-11,77\n2021-01-01,,900", "77F 900C"},
        {"a,b\n2021-01-01,2021-01-11\n2021-01-01,",
         "10F 31C",
         {.start_date_column = "a", .failure_date_column = "b", .as_of = "2021-02-01"}},
        {"Sold,Returned\n2021-01-01,2021-01-11\n2021-01-21,2021-01-23",
         "10F<31 2F<11",
         {.right_truncated_at = "2021-02-01"}},
    });
    check_warnings({
        {"a,b\n2021-01-01,2021-01-11\n2021-01-01,", "10F 31C", "--failure-date-column 2", options},
        {"Installed,Failed,Status\n2021-01-01,2021-01-11,OK", "10C", "has a date"},
        {"Sold,Returned\n2021-01-01,2021-01-11", "10F", "--right-truncated-at"},
        {"Sold,Claim date,Failure date\n2021-01-01,2021-01-21,2021-01-11\n2021-01-01,,", "10F 31C",
         "--failure-date-column 2", options},
        {"Built,Installed,Failed\n2020-12-01,2021-01-01,", "31C", "--start-date-column 1", options},
    });
}

TEST_CASE("Day and month are settled by the whole file, or asked for", "[io][read]") {
    const read_options options{.as_of = "2021-12-31"};
    const std::string doubtful = "Installed,Failed\n01/02/2021,03/04/2021\n05/05/2021,";
    check_plain_rows({
        {doubtful + "\n12/13/2021,", "61F 240C 18C", options},
        {doubtful + "\n13/12/2021,", "61F 240C 18C", options},
        {"Installed,Failed\n01/02/2021,01/05/2021\n13/12/2021,", "89F 18C", options},
        {"Installed,Failed\n01/02/2021,01/05/2021\n12/13/2021,", "3F 18C", options},
        {"Installed,Failed\n06/01/2021,01/02/2021\n12/12/2021,", "26F 19C", options},
        {"Installed,Failed\n01/02/2021,", "363C", {.as_of = "31/12/2021", .date_order = date_order::month_first}},
        {"Installed,Failed\n21/12/01,", "30C", {.as_of = "2021-12-31", .date_order = date_order::year_first}},
    });
    check_refusals({
        {doubtful, "\"01/02/2021\" in column \"Installed\" may have the day or the month first", options},
        {doubtful, "--date-order dmy", options},
        {doubtful + "\n13/12/2021,\n12/13/2021,", "line 5: \"12/13/2021\"", options},
    });
}

TEST_CASE("A date that cannot be is refused", "[io][read]") {
    const read_options options{.as_of = "2021-12-31"};
    const std::string start = "Installed,Failed\n2021-01-01,2021-02-01\n";
    check_refusals({
        {start + "2021-01-01,",
         "line 3: the unit has no date in column \"Failed\", so it was still working; say on which day with --as-of"},
        {start + "2021-01-01,2021-02-30", "line 3: \"2021-02-30\" in column \"Failed\" is not a date", options},
        {start + "2021-01-01,?", "is not a date", options},
        {start + "2021-01-01,Mar 2021", "is not a date with a day", options},
        {start + "2021-03-01,2021-02-01", "line 3: the life ends on \"2021-02-01\", before it begins", options},
        {start + "2021-03-01,2022-02-01", "lies after --as-of", options},
        {start + ",2021-02-01", "line 3: the date in column \"Installed\" is missing", options},
        {start, "--as-of is \"today\"", {.as_of = "today"}},
        {start, "--as-of is \"03/04/2022\"", {.as_of = "03/04/2022"}},
        {"Installed,Failure date,Status\n2021-01-01,,F", "the row has no date of failure", options},
        {"time\n5", "--as-of needs the dates", options},
        {"Install date,Failure date\n44286,44684\n44502,", "--as-of DATE"},
    });
}

}  // namespace reading::dates

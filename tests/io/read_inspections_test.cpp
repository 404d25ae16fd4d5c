#include <string>

#include "io/read_helpers.hpp"

namespace reading::inspected {

using lifetest::io::inspections;

TEST_CASE("An interval may leave either end open", "[io][read]") {
    check_plain_rows({
        {"Qty;From;To\n14;;100\n4;100;300\n60;300;", "100Lx14 100I300x4 300Cx60"},
        {"End time\tStart time\tN\n100\t*\t14\n300\t100\t4\n*\t300\t60", "100Lx14 100I300x4 300Cx60"},
        {"Interval start,Interval end,Failures\n0,100,14\n100,300,4", "0I100x14 100I300x4"},
        {"von;bis;Anzahl\n*;100;14\n100;300;4\n300;*;60", "100Lx14 100I300x4 300Cx60"},
        {"Début;Fin\n;100\n100;300\n300;300\n300;", "100L 100I300 300F 300C"},
        {"L,R\n-Inf,100\n100,300\n300,Inf", "100L 100I300 300C"},
        {"start,end,status\n100,300,F\n300,,S", "100I300 300C"},
        {"start,end,count\n0,100,14\n100,300,4", "0I100x14 100I300x4"},
    });
    CHECK(table_of("time_min,time_max\n1,2").time_unit.empty());
}

TEST_CASE("A last inspection bounds a failure, but not a survivor", "[io][read]") {
    check_plain_rows({
        {"State End Time;State;Last Inspection;Qty\n100;F;;14\n300;F;100;4\n350;F;350;1\n500;S;300;60",
         "100Lx14 100I300x4 350F 500Cx60"},
        {"last_good,status,end_time\n100,failed,300\n0,suspended,500\n,suspended,600", "100I300 500C 600C"},
        {"Last inspected,Status,Time\n100,F,300\n500,S,500", "100I300 500C"},
        {"Previous inspection,Current inspection,Status\n100,300,F\n300,300,S", "100I300 300C"},
        {"Last OK,Found failed\n100,300\n300,", "100I300 300C"},
        {"Letzte Inspektion;Zustand;Endzeit\n100;ausgefallen;300\n500;intakt;500", "100I300 500C"},
    });
    check_refusals({{"Last inspected,State,End time\n1,F,3\n1,F,3\n600,S,500", "line 4: the upper time is 500"}});
}

TEST_CASE("Numbers inspected and failed are left- and right-censored", "[io][read]") {
    check_plain_rows({
        {"Number cracked;Number inspected;Age (h)\n0;40;100\n4;35;250\n5;38;400",
         "100Cx40 250Lx4 250Cx31 400Lx5 400Cx33"},
        {"Months,Sample size,Failures\n6,20,1\n12,25,0\n18,3,3", "6L 6Cx19 12Cx25 18Lx3"},
        {"time,n,failed\n6,20,4\n12,25,0", "6Lx4 6Cx16 12Cx25"},
        {"Age,Blades inspected,Blades cracked\n6,20,1\n12,25,2", "6L 6Cx19 12Lx2 12Cx23"},
        {"Stunden;geprüft;ausgefallen\n6;20;1\n12;25;2", "6L 6Cx19 12Lx2 12Cx23"},
        {"t,a,b\n6,20,1\n12,25,2", "6L 6Cx19 12Lx2 12Cx23", {.inspected_column = "a", .failed_count_column = "b"}},
        {"time,status\n5,F\n8,S", "5L 8C", {.inspections = inspections::once}},
    });
    check_refusals({
        {"time,inspected,failed\n6,20,1\n12,5,7",
         "line 3: the number failed is 7, but must not exceed the number inspected, 5"},
        {"time,status\n5,F", "--failed-count-column", {.inspections = inspections::repeated}},
    });
}

TEST_CASE("Rows that follow the same units are told from those that do not", "[io][read]") {
    const std::string followed = "time,inspected,failed\n6,20,2\n12,18,5\n18,13,1";
    check_warnings({
        {followed, "6Lx2 6I12x5 12I18 18Cx12", "--inspections once"},
        {"time,inspected,failed\n6,20,2\n12,15,5", "6Lx2 6Cx18 12Lx5 12Cx10", "--inspections repeated"},
        {"time,n.risk,n.event\n6,20,2\n12,15,5", "6Fx2 6Cx3 12Fx5 12Cx10", "--inspections repeated"},
        {"time,inspected,leaking\n6,20,2\n12,25,5", "6F 12F", "--inspected-column 2"},
        {"time,passed,failed\n6,18,2\n12,30,5", "6Lx2 6Cx18 12Lx5 12Cx30", "--inspections none"},
    });
    check_plain_rows({
        {followed, "6Lx2 6Cx18 12Lx5 12Cx13 18L 18Cx12", {.inspections = inspections::once}},
        {"time,inspected,failed\n6,20,2\n12,15,5", "6Lx2 6Cx3 6I12x5 12Cx10", {.inspections = inspections::repeated}},
        {"from,to,at risk,failed\n0,6,20,2\n6,12,15,5", "0I6x2 6Cx3 6I12x5 12Cx10"},
        {"hours,failures,suspensions\n6,2,0\n12,,3\n18,1,9", "6Fx2 12Cx3 18F 18Cx9"},
        {"hours,failures,suspensions\n6,1,0\n12,0,1\n18,1,0", "6F 12C 18F"},
    });
    check_refusals(
        {{"time,inspected,failed\n6,20,2\n12,19,5", "only 18 were left", {.inspections = inspections::repeated}}});
}

TEST_CASE("A warranty triangle gives intervals and survivors", "[io][read]") {
    const std::string rows = "0I1x5 1I2x4 2I3x6 3Cx385 0I1x2 2Cx518 0I1x3 1Cx477";
    check_plain_rows({
        {"Ship month;Units sold;2023-12;2024-01;2024-02\n2023-11;400;5;4;6\n2023-12;520;;2;0\n2024-01;480;;;3", rows},
        {"Qty,Period,Dec,Jan,Feb,Total\n400,November,5,4,6,15\n520,December,0,2,0,2\n480,January,0,0,3,3\nTotal,,5,6,9,"
         "20",
         rows},
        {"Lot\tShipped\t1\t2\t3\nA\t400\t5\t4\t6\nB\t520\t2\t0\nC\t480\t3", rows},
        {"Cohort,Volume,Month 1,Month 2,Month 3\nA,400,5,4,6\nB,520,2,0,\nC,480,3,,", rows},
        {"Week,Shipped,2,3,4\n1,400,5,4,6\n2,520,,2,0\n3,480,,,3", rows},
        {"Monat;Geliefert;Mär 24;Apr 24;Mai 24\nFeb 24;400;5;4;6\nMär 24;520;-;2;0\nApr 24;480;-;-;3", rows},
        {"Quarter,Sales,Q4 2023,Q1 2024,Q2 2024\nQ3 2023,400,5,4,6\nQ4 2023,520,0,2,0\nQ1 2024,480,0,0,3", rows},
        {"Date,Shipped,02/01/2024,03/01/2024,04/01/2024\n01/01/2024,400,5,4,6\n02/01/2024,520,,2,0\n03/01/2024,480,,,3",
         rows},
        {"Lot,Shipped,Jul,Aug,Sep\nA,400,5,4,6\nB,520,,2,0\nC,480,,,3", rows},
        {"Month,Shipped,Jun,Jul,Aug,Sep,Oct\nJun,400,,5,4,6,\nJul,520,,,2,0,\nAug,480,,,,3,", rows},
        {"月份,出货量,7月,8月,9月\n6月,400,5,4,6\n7月,520,,2,0\n8月,480,,,3", rows},
        {"Month,Shipped,Jul,Aug,Sep\nJun,400,,,6\nAug,480,,,3\nSep,50,,,", "2I3x6 3Cx394 0I1x3 1Cx477 0Cx50"},
        {"| Month | Shipped | Jul | Aug |\n|---|---|---|---|\n| Jun | 9 | 1 | 2 |\n| Jul | 9 | | 1 |",
         "0I1 1I2x2 2Cx6 0I1 1Cx8"},
        {"Lot,Shipped,6,12\nA,400,5,4\nB,520,2,", "0I6x5 6I12x4 12Cx391 0I6x2 6Cx518"},
    });
    CHECK(table_of("Month,Shipped,Jul,Aug\nJun,9,1,1\nJul,9,,1").time_unit == "months");
    check_warnings({
        {"Month,Shipped,Jun,Jul\nJun,9,1,2\nJul,9,,1", "0I1 1I2x2 2Cx6 0I1 1Cx8", "period of their shipment"},
        {"Month,Shipped,Jul,Aug\nJun,9,1,\nJul,9,,1", "0I1 2Cx8 0I1 1Cx8", "write 0"},
        {"Lot,Shipped,1,2\nA,9,1,2\nB,9,1,0", "0I1 1I2x2 2Cx6 0I1 2Cx8", "last filled cell"},
    });
    check_refusals({
        {"Month,Shipped,Jul,Aug\nJun,4,2,3", "line 2: the returns add up to 5"},
        {"Month,Shipped,Jul,Aug\nMay,9,1,1\nJun,9,1,1", "line 2: the returns of the first 1 period"},
        {"Month,Shipped,Returned\n1,400,5\n2,520,7", "may be the period of shipment"},
        {"Lot,Shipped,Jul,Aug\nA,9,1,1\nB,9,1,1", "line 3: the labels do not say"},
        {"Month,Shipped,Jul,Aug\nJun,9,1,-1\nJul,9,,1", "line 2"},
        {"Month,Shipped,Jul,Aug,Sep\nJun,9,1,1,x\nJul,9,,1,y", "line 2"},
        {"Month,Shipped,Jul,Aug,Sep\nJun,9,1,1,0.5\nJul,9,,1,1", "line 2"},
    });
}

}  // namespace reading::inspected

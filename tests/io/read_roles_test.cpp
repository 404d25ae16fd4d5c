#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <string>
#include <utility>

#include "io/read_helpers.hpp"

namespace reading::roles {

std::string roles_of(const std::string& text, const read_options& options = {}) {
    std::string all;
    for (const auto& [number, name, role] : table_of(text, options).columns) {
        all += std::to_string(number) + ':' + name + '=' + std::string{name_of(role)} + ' ';
    }
    return all;
}

TEST_CASE("Every column is accounted for", "[io][read]") {
    CHECK(roles_of("Serial,Hours,State,Qty,Site,\nA1,5,F,2,x,") ==
          "1:Serial=unused 2:Hours=time 3:State=status 4:Qty=count 5:Site=unused ");
    CHECK(roles_of("450,F,x\n500,S,y") == "1:=time 2:=status 3:=unused ");
    CHECK(roles_of("1 2 3") == "1:=time ");
    CHECK(roles_of("time,unit\n1,h") == "1:time=time 2:unit=time_unit ");
    CHECK(roles_of("Month,Sold,Feb,Mar\nJan,9,1,2\nFeb,9,,1") ==
          "1:Month=period 2:Sold=shipped 3:Feb=returns 4:Mar=returns ");
}

TEST_CASE("An age yields to a better time, and is then named in a warning", "[io][read]") {
    check_warnings({
        {"age,arrest week,event\n27,20,1\n18,52,0\n19,17,1", "20F 52C 17F", "\"age\" was not used"},
        {"Failed,AGE,months on study\n1,61,7\n0,55,30\n1,70,12", "7F 30C 12F", "--time-column 2"},
        {"status;Machine age;Run hours\nF;3;700\nS;9;1500", "700F 1500C", "\"Machine age\""},
        {"Alter;Laufzeit;Status\n40;398;F\n26;638;S", "398F 638C", "\"Alter\""},
        {"age,Wibble,status\n40,398,F\n26,638,S", "40F 26C", "\"Wibble\" was not used, but may hold the times"},
    });
    check_plain_rows({
        {"age,status\n40,F\n26,S", "40F 26C"},
        {"Build year,age,status\n2019,40,F\n2021,26,S", "40F 26C"},
        {"year,age,status\n2019,40,F\n2021,26,S", "40F 26C"},
        {"age,repair hours,status\n400,3.5,F\n260,1,S", "400F 260C"},
        {"age at failure,status\n40,F\n26,S", "40F 26C"},
    });
}

TEST_CASE("Late entry is read under its many spellings", "[io][read]") {
    for (const char* names : {"start,stop", "tstart,tstop", "Enter,Exit", "t0,t1", "t1,t2", "time1,time2", "Begin,End",
                              "age_in,age_out", "Start time (h),End time (h)", "Age at entry,Age at exit", "from,to",
                              "left_trunc,time", "start age,age", "Beginn,Ende", "entrée,sortie", "time,time2",
                              "HoursAtStart,HoursAtEnd", "delayed entry,duration", "Initial age,Final age"}) {
        check_plain_rows(
            {{std::string{names} + ",event\n10,50,1\n0,70,0\n25,90,1\n5,40,0", "50Fe10 70C 90Fe25 40Ce5"}});
    }
    check_plain_rows({
        {"Status,Exit,ID,Entry\nF,50,1,10\nS,70,2,20", "50Fe10 70Ce20"},
        {"entry,exit\n10,50\n20,70", "50Fe10 70Fe20"},
        {"start,end\n10,50\n20,70", "50Fe10 70Fe20", {.entry_column = "start"}},
        {"start,end\n10,50\n20,70", "10I50 20I70", {.time_upper_column = "end"}},
        {"start,stop,event\n10,50,1\n20,70,0", "50F 70C", {.entry_column = "none"}},
        {"start,stop,event\n10,50,1\n20,70,0", "50Fe10 70Ce20", {.time_column = "stop"}},
        {"start,stop,status\n10,50,2\n20,70,1", "50Fe10 70Ce20", {.failed_values = {"2"}}},
    });
    check_warnings({
        {"start,time,event\n10,50,1\n20,70,0", "50Fe10 70Ce20", "--entry-column none"},
        {"start,stop,duration,event\n10,50,40,1\n20,70,50,0", "40F 50C", "\"stop\" was not used"},
    });
    check_refusals({
        {"start,end\n10,50\n20,70", "give --time-upper-column 2 for the first, or --entry-column 1"},
        {"start,end,status\n0,50,F\n50,100,F\n50,100,S", "--time-upper-column 2 for the first"},
        {"start,stop,event\n10,50,1\n20,70,0\n5,,0", "line 4: the time is missing"},
        {"entry (days),exit (hours)\n1,50", "is in \"days\", but the times are in \"hours\""},
    });
}

TEST_CASE("Counts are read under any usual name", "[io][read]") {
    for (const char* name : {"weights",
                             "n_events",
                             "Number of events",
                             "No. of failures",
                             "# units",
                             "Units",
                             "NumUnits",
                             "cnt",
                             "Lot size",
                             "pcs in lot",
                             "Number of specimens",
                             "multiplicity",
                             "Stückzahl",
                             "Qté",
                             "Nombre de pièces",
                             "Nº de unidades",
                             "Cantidad",
                             "Qtde",
                             "Quantità",
                             "数量",
                             "台数"}) {
        check_plain_rows({
            {"time,status," + std::string{name} + "\n5,F,3\n8,S,36\n9,F,1", "5Fx3 8Cx36 9F"},
            {std::string{name} + ";Observed;Hours\n3;1;5\n36;0;8\n1;1;9", "5Fx3 8Cx36 9F"},
        });
    }
    check_warnings({
        {"time,status,weight\n5,F,3\n8,S,36\n9,F,1", "5Fx3 8Cx36 9F", "--count-column none"},
        {"Number,time,status\n3,5,F\n36,8,S\n1,9,F", "5Fx3 8Cx36 9F", "--count-column none"},
        {"time,status,weight\n5,F,73\n8,S,86\n9,F,61", "5F 8C 9F", "--count-column 3"},
        {"time,status,zorp\n5,F,3\n8,S,36\n9,F,1", "5F 8C 9F",
         "\"zorp\" was not used, but may hold counts (--count-column 3)"},
        {"time,status,n failed\n5,F,3\n8,S,0\n9,F,1", "5F 8C 9F", "--count-column 3"},
    });
    check_plain_rows({
        {"number of cycles,failures\n500,4\n800,9", "500Fx4 800Fx9"},
        {"Failure no.,Failure time\n1,5\n2,8\n4,9", "5F 8F 9F"},
        {"Tested,Life,event\n0,5,1\n1,8,0\n1,9,1", "5F 8C 9F"},
        {"time,count\n5,\"2,000\"\n8,3", "5Fx2000 8Fx3"},
        {"time;count\n5;1.400\n8;3", "5Fx1400 8Fx3"},
        {"Number,time\n1,5\n2,8\n4,9", "5F 8F 9F"},
    });
}

TEST_CASE("The x, c, n convention has 0 for a failure", "[io][read]") {
    check_plain_rows({
        {"N;X;C\n2;15;-1\n3;39;0\n5;86;1", "15Lx2 39Fx3 86Cx5"},
        {"c\tx\n0\t39\n1\t86\n0\t16", "39F 86C 16F"},
        {"time,censoring,count\n15,-1,2\n39,0,3\n86,1,5", "15Lx2 39Fx3 86Cx5"},
        {"x,c,n,tl\n39,0,3,10\n86,1,5,0", "39Fx3e10 86Cx5"},
        {"xl,xr,c\n10,20,2\n30,30,0\n40,40,1", "10I20 30F 40C"},
    });
    check_refusals({
        {"x,c\n39,0\n86,(1)", "line 3: the status in column \"c\""},
        {"time,c\n39,0\n86,1\n16,0", "may be the status"},
        {"time,censored\n39,0\n86,-1", "--failed-value and --censored-value"},
    });
}

TEST_CASE("Failure modes are kept, and may mark the suspensions", "[io][read]") {
    check_plain_rows({
        {"Cause,Status,km\nseal,F,5\n,S,8\nSeal,F,9\nrod,F,3", "5F/seal 8C 9F/seal 3F/rod"},
        {"event,Failure type,hours\n1,A,5\n0,none,8\n1,C,9", "5F/A 8C 9F/C"},
        {"Reason for removal,Days\nLeak,5\nStill running,8\nCrack,9", "5F/Leak 8C 9F/Crack"},
        {"Ausfallursache;Zyklen\nRiss;5\nkein Ausfall;8\nBruch;9", "5F/Riss 8C 9F/Bruch"},
        {"time,mode\n5,A\n8,No fault\n9,still OK", "5F/A 8C 9C"},
        {"time,mode\n5,A\n8,S\n9,B", "5F/A 8C 9F/B"},
        {"time,mode\n5,A\n8,Censored\n9,C", "5F/A 8C 9F/C"},
        {"time,mode\n5,A\n8,Suspended (end of test)", "5F/A 8C"},
        {"time,cause\n5,1\n8,0\n9,2", "5F/1 8C 9F/2", {.censored_values = {"0"}}},
        {"time,mode\n5,A\n8,B\n9,C", "5F/A 8C 9C", {.failed_values = {"A"}}},
        {"time,mode,status\n5,A,F", "5F", {.mode_column = "none"}},
    });
    check_warnings({
        {"time,cause\n5,1\n8,0\n9,2", "5F/1 8C 9F/2", "\"0\" as censored"},
        {"time,failure mode\n5,Wear\n8,\n9,Leak", "5F/Wear 8C 9F/Leak", "an empty cell as censored"},
        {"time,mode\n5,A\n8,B\n9,C", "5F/A 8F/B 9C", "\"C\" as censored"},
        {"time,cause\n5,Wear\n8,Preventive\n9,Suspended", "5F/Wear 8F/Preventive 9C", "\"Preventive\" as a failure"},
        {"time,cause\n5,Wear\n8,Zzz", "5F/Wear 8F/Zzz", "is known to mark a suspension"},
        {"time,what\n5,Wear\n8,Leak\n9,Suspended", "5F/Wear 8F/Leak 9C", "--mode-column 2"},
        {"time,status\n5,Wear\n8,Leak\n9,Suspended", "5F/Wear 8F/Leak 9C", "--mode-column 2"},
        {"time,status,mode\n5,F,Wear\n8,F,Censored", "5F/Wear 8F", "marks a suspension"},
    });
}

TEST_CASE("Failures and suspensions may stand side by side", "[io][read]") {
    check_plain_rows({
        {"Suspensions;Failures\n86;39\n138;63\n68;\n55;", "39F 86C 63F 138C 68C 55C"},
        {"Time to failure (h)\tSurvivors (h)\n39\t86\n63\n16", "39F 86C 63F 16F"},
        {"Failure hours,Suspension hours\n39,86\n63,", "39F 86C 63F"},
        {"Failure data,Suspension data\n39,86\n63,", "39F 86C 63F"},
        {"F,S\n39,86\n63,", "39F 86C 63F"},
        {"Ausfallzeiten;Zensierte Zeiten\n3,9;8,6\n6,3;", "3.9F 8.6C 6.3F"},
        {"id,failed at,censored at\n1,39,\n2,,86\n3,63,", "39F 86C 63F"},

        {"Failure times,Qty,Suspension times,Qty\n39,2,86,30\n63,1,,", "39Fx2 86Cx30 63F"},
        {"a,b\n39,86\n63,", "39F 86C 63F", {.time_column = "a", .censored_time_column = "b"}},
    });
    check_warnings({
        {"id,failure time,censoring time\n1,39,90\n2,,86\n3,63,70", "39F 86C 63F", "one unit that failed"},
        {"Failures,Suspensions\n39,86\n63,70", "39F 86C 63F 70C", "--censored-time-column none"},
        {"failure time,censoring time\n39,86\n63,70", "39F 63F", "--censored-time-column 2"},
        {"failure time,censoring time,status\n39,86,F\n70,70,S", "39F 70C", "\"censoring time\" was not used"},
        {"Failures,Right censored,Left censored\n39,86,12\n63,,", "39F 86C 63F", "\"Left censored\" was not used"},
    });
    check_refusals({{"Failures,Suspensions,Site,n\n39,86,x,2\n63,,x,1", "one count stands beside"}});
}

TEST_CASE("A multiplier stays in the unit", "[io][read]") {
    for (const auto& [heading, unit] :
         std::initializer_list<std::pair<std::string, std::string>>{{"Thousands of Cycles", "thousand cycles"},
                                                                    {"Millions of revolutions", "million revolutions"},
                                                                    {"Cycles (thousands)", "thousand cycles"},
                                                                    {"Life in hundreds of hours", "hundred hours"},
                                                                    {"kcycles", "thousand cycles"},
                                                                    {"Hours x1000", "1000 hours"},
                                                                    {"Cycles (x 10^6)", "10^6 cycles"},
                                                                    {"Cycles to failure [10³]", "10³ cycles"},
                                                                    {"time [1000 km]", "1000 km"},
                                                                    {"1000 hours", "1000 hours"},
                                                                    {"Life (kcycles)", "kcycles"},
                                                                    {"Laufleistung in Tausend km", "thousand km"},
                                                                    {"Miles de ciclos", "thousand cycles"},
                                                                    {"里程（万公里）", "ten thousand km"},
                                                                    {"Betriebsstunden", "hours"},
                                                                    {"kV", ""},
                                                                    {"km (000s)", "thousand km"},
                                                                    {"week", "weeks"}}) {
        INFO(heading);
        const data_table table = table_of("Status," + heading + "\nF,39\nS,86");
        CHECK(brief(table) == "39F 86C");
        CHECK(table.time_unit == unit);
    }
}

TEST_CASE("Headings and statuses are read in eight languages, with or without accents", "[io][read]") {
    for (const char* text : {
             "Menge;Lebensdauer [h];Befund\n3;5;Ausfall\n7;8;überlebt",
             "ZUSTAND;LAUFZEIT;STUECKZAHL\nDEFEKT;5;3\nLaeuft noch;8;7",
             "Durée de vie;État;Quantité\n5;défaillant;3\n8;censuré;7",
             "Effectif;Heures de fonctionnement;Etat\n3;5;En panne\n7;8;en service",
             "Temps;Censuré;Qté\n5;0;3\n8;1;7",
             "Heures;Statut;Nb\n5;HS;3\n8;OK;7",
             "Duree;Defaillance;Nombre d'unites\n5;oui;3\n8;non;7",
             "Tiempo hasta el fallo;Estado;Cantidad\n5;Avería;3\n8;Suspendido;7",
             "Falla;Días;Frecuencia\nSí;5;3\nNo;8;7",
             "Situação;Tempo até a falha;Qtd\nFalhou;5;3\nSuspensão;8;7",
             "Horas de operacao;Falha;Quantidade\n5;S;3\n8;N;7",
             "Ore di funzionamento;Stato;Quantità\n5;guasto;3\n8;funzionante;7",
             "Quantita;Esito;Durata\n3;Rotto;5\n7;Sospeso;8",
             "时间,状态,数量\n5,失效,3\n8,删失,7",
             "个数,运行小时,结果\n3,5,故障\n7,8,未失效",
             "故障時間,状態,台数\n5,故障,3\n8,打ち切り,7",
             "区分,個数,稼働時間\n故障,3,5\n正常,7,8",
         }) {
        check_plain_rows({{text, "5Fx3 8Cx7"}});
    }
    check_refusals({{"Horas;Censura\n5;1\n8;0", "does not tell whether that means failed or censored"}});
}

TEST_CASE("Right truncation comes from a column or an option", "[io][read]") {
    check_plain_rows({
        {"time,right truncation\n5,10\n8,9\n3,", "5F<10 8F<9 3F<inf"},
        {"Truncation time;Hours\n10;5\n9;8", "5F<10 8F<9"},
        {"x,c,tr\n5,0,10\n8,0,9", "5F<10 8F<9"},
        {"time,window\n5,10\n8,9", "5F<10 8F<9", {.right_truncation_column = "window"}},
        {"5 8", "5F<12 8F<12", {.right_truncated_at = "12"}},
    });
    check_warnings({{"time,window\n5,10\n8,19", "5F 8F", "--right-truncation-column 2"}});
    check_refusals({
        {"5\n18",
         "line 2: the row failed by 18, but must not fail after its right truncation, 12",
         {.right_truncated_at = "12"}},
        {"5\n8+", "line 2: the row is censored at 8", {.right_truncated_at = "12"}},
        {"time,entry\n5,1", "must be watched from age 0", {.right_truncated_at = "12"}},
        {"5", "--right-truncated-at is \"soon\"", {.right_truncated_at = "soon"}},
        {"time,tr\n5,9", "and so does --right-truncated-at", {.right_truncated_at = "12"}},
    });
}

TEST_CASE("An unused column warns only if it could change the answer", "[io][read]") {
    check_warnings({
        {"time,status,blip\n500,F,120.5\n800,S,310", "500F 800C", "entry ages (--entry-column 3)"},
        {"time,status,Entry torque\n500,F,12.5\n800,S,31", "500F 800C", "--entry-column 3"},
        {"Operating hours,Qty,x1,x2\n500,2,2,2\n800,3,2,", "500Fx2 800Fx3", "\"x2\" was not used"},
        {"time,status,km\n500,F,12000\n800,S,310", "500F 800C", "the times (--time-column 3)"},
        {"time,status,verdict\n500,1,suspended\n800,0,failed", "500F 800C", "the status (--status-column 3)"},
        {"time,event,left_censored\n5,1,0\n8,0,0\n9,1,1", "5F 8C 9F", "\"left_censored\" was not used"},
        {"time,Zustand\n5,\n8,", "5F 8F", "\"Zustand\" was not used"},
        {"start,end,event\n44286,44684,1\n44502,45473,0", "44684Fe44286 45473Ce44502", "--as-of"},
        {"time,events\n5,2\n8,0", "5Fx2", "a row with 0 holds no unit"},
        {"time,type\n1,1\n2,2\n3,1\n4,1\n5,2", "1F 2F 3F 4F 5F", "the status (--status-column 2)"},
        {"lot,kV,ok\nA,5,1\nB,8,0\n\ntime,status\n3,F", "3F", "Only the table from line 6 on was read"},
        {"time,g\n1,a\n2,b\n3,a\n4,a\n5,b", "1F 2F 3F 4F 5F", "the status (--status-column 2)"},
        {"time,comment\n1,bent\n2,suspended\n3,noisy", "1F 2F 3F", "the status (--status-column 2)"},
        {"Inspection time,status\n5,F\n8,S", "5F 8C", "--inspections once"},
    });
    check_plain_rows({

        {"Serial,time,status,Comment\nA-17,500,F,seal failed\nB-2,800,S,still running", "500F 800C"},
        {"S/N,time,status,Notes\n17,500,F,failed\n2,800,S,", "500F 800C"},
        {"zz,time,status\n1,500,F\n2,800,S\n3,900,F", "500F 800C 900F"},
        {"zz,time,status\n20417,500,F\n20133,800,S\n20990,900,F", "500F 800C 900F"},
        {"Unit no.,Lot,time,status,Temp (C),Site\n7,2,500,F,150,x\n3,2,800,S,170,y", "500F 800C"},
        {"Seriennummer;Stunden;Status;Bemerkung\n7;500;F;laut\n3;800;S;", "500F 800C"},
        {"time,status,event\n500,F,1\n800,S,0", "500F 800C"},
        {"time,check\n500,ok\n800,\n900,ok", "500F 800F 900F"},
        {"time,status,blip\n500,F,12\n800,S,31", "500F 800C", {.count_column = "none", .entry_column = "none"}},
    });
}

TEST_CASE("Codes of causes are no counts, and the columns of two lots are no serial numbers", "[io][read]") {
    check_refusals({
        {"time,event\n5,0\n8,4\n9,2\n7,1", "codes other than 0/1"},
        {"Lot A,Lot B\n5,7\n8,4", "--time-column"},
    });
}

TEST_CASE("A column that shows itself only at the end of a long file is seen", "[io][read]") {
    std::string rows;
    for (std::size_t i = 1; i <= 5'000; ++i) {
        rows += std::to_string(100 + i) + ",@\n";
    }
    CHECK_THAT(warnings_of(table_of("time,zorp\n" + replaced(rows, "@", "1") + "9000,250")),
               support::mentions("--count-column 2"));
    CHECK(table_of("time,what\n" + replaced(rows, "@", "Wear") + "9000,Suspended").rows.back().status ==
          lifetest::status::censored);
    CHECK(table_of("start,end,event\n" + replaced(rows, "@", "9000,1") + "5,9000,0").rows.back().entry == 5);
    CHECK_THAT(refusal_of("time,d\n" + replaced(rows, "@", "1") + "9000,0"), support::mentions("may be the status"));
}

TEST_CASE("No sample file raises a warning", "[io][read]") {
    std::size_t files = 0;
    for (const auto& entry : std::filesystem::directory_iterator{LIFETEST_DATA_DIR}) {
        INFO(entry.path());
        CHECK_THAT(warnings_of(lifetest::io::read_data_file(entry.path())), Catch::Matchers::Equals(""));
        ++files;
    }
    CHECK(files > 0);
}

}  // namespace reading::roles

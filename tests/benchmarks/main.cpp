// Takes Google Benchmark's options, or --print-rows or --print-regression to print a million rows for the peer.

#include <cstddef>
#include <cstdio>
#include <string_view>

#include "workloads.hpp"

int main(int argc, char** argv) {
    if (argc == 2 && std::string_view{argv[1]} == "--print-rows") {
        for (const lifetest::observation& row : bench::simulated_rows(1'000'000)) {
            std::printf("%.17g %d\n", row.time, static_cast<int>(row.status == lifetest::status::failed));
        }
        return 0;
    }
    if (argc == 2 && std::string_view{argv[1]} == "--print-regression") {
        const auto [rows, columns] = bench::simulated_regression(1'000'000);
        for (std::size_t i = 0; i < rows.size(); ++i) {
            std::printf("%.17g %d", rows[i].time, static_cast<int>(rows[i].status == lifetest::status::failed));
            for (const auto& column : columns) {
                std::printf(" %.17g", column[i]);
            }
            std::printf("\n");
        }
        return 0;
    }
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
        return 2;
    }
    benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
}

#pragma once

#include <string_view>

// The figures as the paper prints them, mistakes included. A dash stands for one that our copy does not show.
namespace reproduce::average_life::printed {

/// Of the three censoring rates.
inline constexpr std::string_view censored_shares = R"(
0.1180 0.2210 0.2680)";

/// For each censoring rate and number of groups: the hit rates within 200 and within 100.
inline constexpr std::string_view table_1 = R"(
0.7880 0.6020 0.8500 0.7040 0.9300 0.7900
0.7100 0.5360 0.7780 0.5980 0.8680 0.7220
0.5800 0.4660 0.6720 0.5340 0.8040 0.6320)";

/// The same without censoring.
inline constexpr std::string_view table_2 = R"(
0.8280 0.6820 0.8610 0.7640 0.9440 0.8010)";

/// As Table 1, at half the threshold.
inline constexpr std::string_view table_3 = R"(
0.8080 0.6620 0.8800 0.8140 0.9350 0.8410
0.7300 0.6390 0.8470 0.6980 0.8980 0.8320
0.6300 0.5670 0.7440 0.6340 0.8620 0.7920)";

/// As Table 1, at one and a half times the threshold.
inline constexpr std::string_view table_4 = R"(
0.6860 0.5920 0.7600 0.6060 0.9050 0.6800
0.6100 0.5160 0.6760 0.5770 0.7690 0.6240
0.4880 0.4260 0.5710 0.5130 0.7050 0.4650)";

/// For each population: the two hit rates with censoring, and without.
inline constexpr std::string_view table_5 = R"(
0.9240 0.6730 0.9420 0.7060
0.9300 0.7280 0.9480 0.7520
0.9370 0.7540 0.9510 0.8500)";

/// For each sample: the location, the shape, the scale, the correlation and the K-S value.
inline constexpr std::string_view table_6 = R"(
327.8554 3.9333 87.9323 0.9552 0.0577
294.9828 1.9868 298.2851 0.9992 0.0261
4623.1700 6.5704 46952.0369 0.9914 0.1129
3854.0232 1.1500 4856.6078 0.9960 0.0481)";

/// For each threshold and censoring law: the two hit rates with censoring, and without.
inline constexpr std::string_view tables_7_to_9 = R"(
0.5630 0.5330 0.7100 0.7510
0.6600 0.6520 0.8160 0.7190
0.7100 0.6800 0.8500 0.7630
0.8770 0.7420 0.9300 0.7730
0.5610 0.5500 0.7190 0.6710
0.6740 0.6500 0.8260 0.6990
0.7940 0.7120 0.8300 0.7530
0.9020 0.7950 0.9380 0.8530
0.5930 0.5030 0.7390 0.6910
0.6990 0.6170 0.8360 0.6890
0.8030 0.7400 0.9230 0.7730
0.9110 0.8100 0.9300 0.8380)";

}  // namespace reproduce::average_life::printed

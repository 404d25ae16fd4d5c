#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "study/rate_study.hpp"
#include "support/checks.hpp"

namespace running_test {

using namespace lifetest;
using rate_study::mixed;
using rate_study::ml_rate;
using support::mentions;
using support::message_of;

TEST_CASE("the study engine gives the numbers of xoshiro256++") {
    // From a separate implementation in Python's unbounded integers.
    study_engine engine{1, 2, 3};
    CHECK(std::vector<std::uint64_t>{engine(), engine(), engine(), engine(), engine()} ==
          std::vector<std::uint64_t>{0x8b452e704c5b887d, 0x15e1fd8fd3f10ab6, 0x62cfdf8762d89737, 0xcc05450a54d5345,
                                     0x52a82e5af2be5be3});
}

TEST_CASE("a study gives the same bits on any number of threads") {
    const study_result alone = mixed().run({.replications = 3000, .seed = 7, .threads = 1});
    const auto threads = GENERATE(as<std::size_t>{}, 0, 2, 7);
    CHECK(mixed().run({.replications = 3000, .seed = 7, .threads = threads}).save() == alone.save());
    CHECK(mixed().run({.replications = 3000, .seed = 8}).row("ML").mean->value != alone.row("ML").mean->value);
}

TEST_CASE("saved parts of a study merge into the whole, in any order") {
    const auto part = [](std::uint64_t first, std::uint64_t count) {
        return study_result::load(mixed().run({.replications = count, .first = first, .title = "a \"b\"\n"}).save());
    };
    study_result merged = part(700, 300);
    merged.merge(part(0, 1));
    merged = study_result::load(merged.save() + "\r\n");
    CHECK(merged.replications() == 301);
    merged.merge(part(1, 699));
    const study_result whole = mixed().run({.replications = 1000, .title = "a \"b\"\n"});
    CHECK(merged.save() == whole.save());
    CHECK(study_table(merged, table_format::csv) == study_table(whole, table_format::csv));
}

TEST_CASE("merging refuses overlaps and other studies, and then changes nothing") {
    study_result kept = mixed().run({.replications = 10});
    const std::string before = kept.save();
    const auto refusal = [&](const study_result& other) {
        return message_of<invalid_input>([&] { kept.merge(other); });
    };
    const study_options later{.replications = 10, .first = 10};
    CHECK_THAT(refusal(kept), mentions("overlap"));
    CHECK_THAT(refusal(mixed().run({.replications = 5, .first = 9})), mentions("replication 9 is in both"));
    CHECK_THAT(refusal(mixed().run({.replications = 5, .first = 10, .seed = 1})), mentions("seeds are 0 and 1"));
    CHECK_THAT(refusal(mixed().run({.replications = 5, .first = 10, .title = "t"})), mentions("titles"));
    CHECK_THAT(refusal(mixed(2.01).run(later)), mentions("definition of \"ML\" differs"));
    CHECK_THAT(refusal(mixed(2, 11).run(later)), mentions("definition of \"ML\" differs"));
    CHECK_THAT(refusal(mixed().add("more", rate, ml_rate).run(later)), mentions("3 and 4 figures"));
    CHECK(kept.save() == before);

    kept = rate_study::empty().add("a", rate, ml_rate).run({.replications = 10});
    CHECK_THAT(refusal(rate_study::empty().add("b", rate, ml_rate).run(later)), mentions("other has \"b\""));
}

TEST_CASE("a damaged part is refused") {
    const std::string text = mixed().run({.replications = 5}).save();
    for (std::size_t at = 0; at + 1 < text.size(); ++at) {
        std::string altered = text;
        altered[at] = altered[at] == '1' ? '2' : '1';
        CHECK_THROWS_AS(study_result::load(altered), invalid_input);
        CHECK_THROWS_AS(study_result::load(text.substr(0, at)), invalid_input);
    }
    CHECK_THAT(message_of<invalid_input>([] { return study_result::load("lifetest-study 2\n"); }),
               mentions("\"lifetest-study 2\", but a saved study must begin with \"lifetest-study 1\""));
}

#ifdef __cpp_lib_jthread
TEST_CASE("a cancelled study keeps what it has done, and can be resumed") {
    static std::stop_source source;  // g++ 12 wrongly calls a local one uninitialized
    std::atomic<int> calls = 0;
    auto design = rate_study::empty();
    design.add("ML", rate, [&](const type2_censored& test) {
        if (++calls == 100) {
            source.request_stop();
        }
        return ml_rate(test);
    });
    study_result result = design.run({.replications = 1'000'000'000, .threads = 3, .stop = source.get_token()});
    const std::uint64_t done = result.replications();
    CHECK(done == static_cast<std::uint64_t>(calls) - 1);
    result.merge(design.run({.replications = 50, .first = done}));
    CHECK(result.save() == design.run({.replications = done + 50}).save());

    const study_result nothing = design.run({.stop = source.get_token()});
    CHECK(study_result::load(nothing.save()).replications() == 0);
    CHECK_FALSE(nothing.row("ML").mean);
}
#endif

TEST_CASE("progress is reported on the caller's thread") {
    std::vector<std::uint64_t> reports;
    const auto progress = [&, caller = std::this_thread::get_id()](std::uint64_t done, std::uint64_t total) {
        REQUIRE(std::this_thread::get_id() == caller);
        CHECK(total == 500);
        reports.push_back(done);
    };
    CHECK(mixed().run({.replications = 500, .threads = 2, .progress = progress}).replications() == 500);
    REQUIRE_FALSE(reports.empty());
    CHECK(std::is_sorted(reports.begin(), reports.end()));
    CHECK(reports.back() == 500);

    const auto quit = [](std::uint64_t, std::uint64_t) { throw std::runtime_error{"quit"}; };
    CHECK_THROWS_WITH(mixed().run({.replications = 1'000'000'000'000, .progress = quit}), "quit");
}

TEST_CASE("any other error ends a study, and is the same on any number of threads") {
    auto design = rate_study::empty();
    design.add("faulty", rate, [](const type2_censored& test) {
        return ml_rate(test) > 4 ? throw std::logic_error{std::to_string(ml_rate(test))} : 0.0;
    });
    const auto fault = [&](std::size_t threads) {
        return message_of<std::logic_error>(
            [&] { return design.run({.replications = 1'000'000'000, .threads = threads}); });
    };
    CHECK(std::stod(fault(1)) > 4);
    CHECK(fault(5) == fault(1));
}

}  // namespace running_test

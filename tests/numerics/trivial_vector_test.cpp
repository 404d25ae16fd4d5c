#include <cstddef>
#include <random>
#include <vector>

#include "support/checks.hpp"

#include <lifetest/core/detail/trivial_vector.hpp>

namespace trivial_vector_test {

/// Its size is no power of 2, and its default is not all zeros.
struct element {
    int key = -1;
    int spare = 2;
    int last = 3;

    bool operator==(const element&) const = default;
};

TEST_CASE("a trivial vector holds what a std::vector holds after the same changes") {
    lifetest::detail::trivial_vector<element> own{{1}, {2}, {3}};
    std::vector<element> peer{{1}, {2}, {3}};
    std::mt19937 engine{5};
    for (int step = 0; step < 2000; ++step) {
        const std::size_t size = engine() % 40;
        const std::vector<element> more(size, {step});
        const auto is_unwanted = [step](const element& each) { return each.key % 3 == step % 3; };
        switch (peer.empty() ? 0 : engine() % 6) {
            case 0:
                own.append(more);
                peer.insert(peer.end(), more.begin(), more.end());
                break;
            case 1:
                // Its own element, which growth may move.
                own.push_back(own.front());
                peer.push_back(peer.front());
                break;
            case 2:
                own.resize(size);
                peer.resize(size);
                break;
            case 3:
                own.erase_if(is_unwanted);
                std::erase_if(peer, is_unwanted);
                break;
            case 4:
                REQUIRE(own.back() == peer.back());
                own.pop_back();
                peer.pop_back();
                break;
            default:
                own = lifetest::detail::trivial_vector<element>::of(own);
        }
        const auto copy = own;
        REQUIRE(std::vector<element>(copy.begin(), copy.end()) == peer);
    }
}

}  // namespace trivial_vector_test

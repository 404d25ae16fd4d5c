#pragma once

#include <map>
#include <string>
#include <utility>

namespace analyze {

/// A key such as "future:3/5" in words, for a reader who never saw the command line.
inline std::string row_label(const std::string& key) {
    // The words before and after the key's argument.
    static const std::map<std::string, std::pair<std::string, std::string>> phrases{
        {"reliability", {"reliability at ", ""}},
        {"hazard", {"hazard at ", ""}},
        {"quantile", {"", " quantile of life"}},
        {"mean-life", {"mean life", ""}},
        {"remaining", {"failure ", ""}},
        {"future", {"failure ", " new units"}},
        {"record", {"record ", " of a new sequence"}},
        {"lower-record", {"lower record ", " of a new sequence"}},
        {"next-record", {"further record ", ""}},
        {"remaining-life", {"life left at age ", ""}},
        {"next-failure", {"wait for the next failure", ""}},
        {"failures-within", {"failures within ", ""}},
        {"average", {"average of ", " new lives"}}};
    if (const std::string factor = "acceleration:"; key.starts_with(factor)) {
        return "acceleration at " + key.substr(factor.size());
    }
    const auto at = key.find('@');
    const std::string request = key.substr(0, at);
    const auto colon = request.find(':');
    const auto phrase = phrases.find(request.substr(0, colon));
    if (phrase == phrases.end()) {
        return key;
    }
    std::string argument = colon == std::string::npos ? "" : request.substr(colon + 1);
    if (const auto slash = argument.find('/'); slash != std::string::npos) {
        argument.replace(slash, 1, " of ");
    }
    return phrase->second.first + argument + phrase->second.second +
           (at == std::string::npos ? "" : " in sample " + key.substr(at + 1));
}

}  // namespace analyze

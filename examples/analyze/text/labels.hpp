#pragma once

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "../options/options.hpp"
#include "number_text.hpp"

// The keys of the JSON in words, for a reader who never saw the command line.
namespace analyze {

inline std::string capitalized(std::string text) {
    text.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(text.front())));
    return text;
}

/// A sentence that says whose it is, such as "mode A", unless the owner is empty.
inline std::string sentence_of(const std::string& owner, std::string text) {
    text.front() = static_cast<char>(std::tolower(static_cast<unsigned char>(text.front())));
    return owner.empty() ? capitalized(text) : "For " + owner + ", " + text;
}

inline std::string law_name(distribution_kind kind) {
    std::string name = name_of(kind, distribution_forms);
    if (kind == distribution_kind::birnbaum_saunders || kind == distribution_kind::smallest_extreme_value) {
        return kind == distribution_kind::birnbaum_saunders ? "Birnbaum-Saunders" : "smallest extreme value";
    }
    const std::size_t last = name.rfind('-') + 1;
    if (last > 0) {
        name[last - 1] = ' ';
    }
    const std::string word = name.substr(last);
    const std::set<std::string> people{"burr",        "chen",    "gaussian", "gompertz", "kies",
                                       "kumaraswamy", "lindley", "lomax",    "rayleigh", "weibull"};
    return name.substr(0, last) + (people.contains(word) ? capitalized(word) : word);
}

inline std::string quantile_label(double share) {
    return share == 0.5 ? "median life" : 'B' + exact_text(100 * share) + " life";
}

/// The words for a parameter or another quantity, or for a prediction such as "future:3/5".
inline std::string row_label(const std::string& key, const options& chosen) {
    // The words before and after the key's argument.
    static const std::map<std::string, std::pair<std::string, std::string>> phrases{
        {"reliability", {"reliability at ", ""}},
        {"hazard", {"hazard at ", ""}},
        {"mean-life", {"mean life", ""}},
        {"remaining", {"failure ", ""}},
        {"removed", {"failure ", ""}},
        {"future", {"failure ", " new units"}},
        {"record", {"record ", " of a new sequence"}},
        {"lower-record", {"lower record ", " of a new sequence"}},
        {"next-record", {"further record ", ""}},
        {"remaining-life", {"life left at age ", ""}},
        {"next-failure", {"wait for the next failure", ""}},
        {"failures-within", {"failures within ", ""}},
        {"average", {"average of ", " new lives"}}};
    const auto colon = key.find(':');
    const std::string kind = key.substr(0, std::min(colon, key.find('@')));
    std::string argument = colon == std::string::npos ? "" : key.substr(colon + 1);
    if (kind == "quantile") {
        return quantile_label(parse_probability(argument));
    }
    if (kind == "acceleration" || kind == "coefficient") {
        return kind + (kind == "acceleration" ? " at " : " of ") + argument;
    }
    const auto phrase = phrases.find(kind);
    if (phrase == phrases.end()) {
        const bool is_parameter = !argument.empty() && kind.find(' ') == std::string::npos;
        const char* const link = chosen.mixture ? " of population " : " of mode ";
        return is_parameter ? kind + link + argument : key;
    }
    const auto at = argument.find('@');
    const std::string sample = at == std::string::npos ? "" : " in sample " + argument.substr(at + 1);
    argument.resize(std::min(at, argument.size()));
    if (const auto slash = argument.find('/'); slash != std::string::npos) {
        argument.replace(slash, 1, " of ");
    }
    if (const auto comma = argument.find(','); kind == "removed") {
        argument = argument.substr(comma + 1) + " of those removed at failure " + argument.substr(0, comma);
    }
    return phrase->second.first + argument + phrase->second.second + sample;
}

/// The words for a figure of such a row.
inline std::string figure_label(std::string key) {
    static const std::map<std::string, std::string> labels{{"squared", "mean"},
                                                           {"absolute", "median"},
                                                           {"precautionary", "precautionary estimate"},
                                                           {"equal_tailed", "equal-tailed interval"},
                                                           {"hpd", "HPD interval"},
                                                           {"log_likelihood", "log-likelihood"},
                                                           {"aic", "AIC"},
                                                           {"aicc", "AICc"},
                                                           {"bic", "BIC"},
                                                           {"p_value", "p-value"}};
    static const std::map<std::string, std::string> losses{
        {"linex", "LINEX"}, {"entropy", "entropy"}, {"weighted", "weighted"}};
    if (const auto found = labels.find(key); found != labels.end()) {
        return found->second;
    }
    const auto colon = key.find(':');
    if (key.starts_with("risk:")) {
        return "risk of the " + figure_label(key.substr(colon + 1));
    }
    if (const auto loss = losses.find(key.substr(0, colon)); loss != losses.end() && colon != std::string::npos) {
        return loss->second + '(' + key.substr(colon + 1) + ") estimate";
    }
    std::replace(key.begin(), key.end(), '_', ' ');
    return key;
}

}  // namespace analyze

#include <filesystem>
#include <iostream>
#include <optional>
#include <set>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include <CLI/CLI.hpp>

#include "options/combinations.hpp"
#include "options/help.hpp"
#include "terminal/platform.hpp"

namespace analyze {
namespace {

bool is_repeatable(const option_entry& entry) { return entry.value.ends_with("..."); }

/// CLI11 only collects the texts. Our own parsers read them, so that every value gets the same kind of message.
void declare(CLI::App& app, const option_entry& entry) {
    CLI::Option* const option =
        entry.value.empty() ? app.add_flag(entry.name)->disable_flag_override() : app.add_option(entry.name);
    option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

/// The one argument that belongs to no option. A plan has none.
std::string file_among(const std::vector<std::string>& others, const std::vector<option_entry>& entries, bool is_plan) {
    std::vector<std::string> files;
    bool options_ended = false;
    for (const std::string& argument : others) {
        if (options_ended || argument == "-" || !argument.starts_with('-')) {
            files.push_back(argument);
        } else if (argument == "--") {
            options_ended = true;
        } else {
            std::vector<std::string> names{"--help"};
            for (const option_entry& entry : entries) {
                names.push_back(entry.name);
            }
            refuse(in_quotes(argument) + " is not an option; the options are " + joined(names));
        }
    }
    if (is_plan) {
        if (!files.empty()) {
            refuse(in_quotes(files.front()) + " would be a data file, but --demonstrate plans a test and takes none");
        }
        return "";
    }
    if (files.empty()) {
        refuse("no data file is given; the usage is analyze FILE [options], and --help says more");
    }
    if (files.size() > 1) {
        refuse("both " + in_quotes(files[0]) + " and " + in_quotes(files[1]) +
               " would be the data file; give one file, and repeat an option before each of its values");
    }
    return files.front();
}

void apply_values(const option_entry& entry, const std::vector<std::string>& values, options& chosen) {
    const std::size_t most = is_repeatable(entry) ? max_repeats : 1;
    if (values.size() > most && !entry.value.empty()) {
        refuse(entry.name + " may be given at most " + (most == 1 ? "once" : std::to_string(most) + " times"));
    }
    for (const std::string& value : values) {
        apply_option(entry, chosen, value);
    }
}

bool is_same_file(const std::string& first, const std::string& second) {
    std::error_code missing;
    const auto resolved = [&missing](const std::string& name) {
        return std::filesystem::weakly_canonical(std::filesystem::absolute(terminal::path_of(name), missing), missing);
    };
    return std::filesystem::equivalent(terminal::path_of(first), terminal::path_of(second), missing) ||
           (!resolved(first).empty() && resolved(first) == resolved(second));
}

void require_distinct_files(const options& chosen) {
    std::vector<std::pair<std::string, std::string>> taken{{"the data file", chosen.file == "-" ? "" : chosen.file}};
    for (const auto& [option, name] :
         {std::pair{"--report", chosen.report}, {"--curves", chosen.curves}, {"--draws", chosen.draws}}) {
        for (const auto& [role, other] : taken) {
            if (name && !other.empty() && is_same_file(*name, other)) {
                refuse(option + (" names " + role) + ", which it would replace");
            }
        }
        taken.emplace_back(std::string{"the file of "} + option, name.value_or(""));
    }
}

}  // namespace

std::optional<options> parse_command_line(const std::vector<std::string>& arguments) {
    const std::vector<option_entry> entries = all_options();
    CLI::App app;
    app.allow_extras();
    app.allow_windows_style_options(false);  // or a path such as /data/fans.csv would be an option
#ifdef LIFETEST_VERSION
    app.set_version_flag("--version", "lifetest " LIFETEST_VERSION);
#endif
    for (const option_entry& entry : entries) {
        declare(app, entry);
    }
    try {
        app.parse(std::vector<std::string>{arguments.rbegin(), arguments.rend()});  // CLI11 wants them reversed
    } catch (const CLI::CallForHelp&) {
        std::cout << help_text();
        return std::nullopt;
    } catch (const CLI::CallForVersion& version) {
        std::cout << version.what() << '\n';
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        refuse(std::string{error.what()} + "; see --help");
    }

    options chosen;
    chosen.file = file_among(app.remaining(), entries, app.count("--demonstrate") > 0);
    std::set<std::string> given;
    for (const option_entry& entry : entries) {
        if (const std::vector<std::string>& values = app.get_option(entry.name)->results(); !values.empty()) {
            given.insert(entry.name);
            apply_values(entry, values, chosen);
        }
    }
    if (!given.contains("--scheme") && given.contains("--units")) {
        chosen.scheme.kind = scheme_kind::type2;
    }
    if (chosen.losses.empty()) {
        chosen.losses.push_back(parse_loss("squared"));
    }
    combination_rules{chosen, given}.check();
    require_distinct_files(chosen);
    return chosen;
}

}  // namespace analyze

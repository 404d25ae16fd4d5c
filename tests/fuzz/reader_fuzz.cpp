// A libFuzzer target for the data-file reader. docs/input-files.md gives the command.

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

#include "io/read_invariants.hpp"

namespace {

/// Takes options off the end of the input, each as a byte 1, a letter and a value. A plain file has none.
lifetest::io::read_options take_options(std::string& bytes) {
    lifetest::io::read_options options;
    std::vector<std::string*> texts{&options.encoding, &options.as_of, &options.right_truncated_at};
    for (const auto& role : lifetest::io::detail::roles) {
        texts.push_back(&(options.*role.option));
    }
    for (std::size_t at = bytes.rfind('\1'); at != std::string::npos && at + 2 < bytes.size(); at = bytes.rfind('\1')) {
        const std::size_t which = static_cast<unsigned char>(bytes[at + 1]) % (texts.size() + 6);
        const std::string value = bytes.substr(at + 2);
        bytes.resize(at);
        if (which < texts.size()) {
            *texts[which] = value;
        } else if (which < texts.size() + 2) {
            (which == texts.size() ? options.failed_values : options.censored_values).push_back(value);
        } else if (which < texts.size() + 4) {
            (which == texts.size() + 2 ? options.decimal : options.delimiter) = value[0];
        } else if (which == texts.size() + 4) {
            options.date_order = static_cast<lifetest::io::date_order>(static_cast<unsigned char>(value[0]) % 3);
        } else {
            options.inspections = static_cast<lifetest::io::inspections>(static_cast<unsigned char>(value[0]) % 3);
        }
    }
    return options;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    std::string bytes(data, data + size);
    const auto options = take_options(bytes);
    if (const std::string promise = reading::broken_promise(bytes, options); !promise.empty()) {
        std::cerr << "broken promise: " << promise << '\n';
        std::abort();
    }
    return 0;
}

// A libFuzzer target for the workbooks of analyze: any input gives a table or an invalid_input.

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <string>

#include "analyze/workbook/read_workbook.hpp"
#include "analyze/xlsx.hpp"

/// The first byte says what the rest replaces: the rows of the sheet, one part, or a stretch of the archive itself.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size < 2) {
        return 0;
    }
    const std::string text(data + 1, data + size);
    const std::size_t place = data[0] % 16U;
    xlsx::parts files = xlsx::workbook_of({{"A", place < 8 ? "<row><c s='3'><v>5</v></c></row>" : text}});
    if (place < files.size()) {
        std::next(files.begin(), static_cast<std::ptrdiff_t>(place))->second = text;
    }
    std::string bytes = xlsx::zipped(files);
    if (place == 7) {
        bytes.replace((data[0] / 16U * std::size_t{256} + data[1]) % bytes.size(), size - 2, text, 1);
    }
    try {
        static_cast<void>(analyze::read_workbook(bytes, std::nullopt, {}));
    } catch (const lifetest::invalid_input&) {
        return 0;
    }
    return 0;
}

#pragma once

#include <zip.h>

#include <cstdio>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

// Writes small workbooks for the tests and the fuzzer.
namespace xlsx {

using parts = std::map<std::string, std::string>;

inline std::string zipped(const parts& files) {
    zip_source_t* const memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
    zip_source_keep(memory);
    zip_t* const archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
    for (const auto& [path, text] : files) {
        zip_file_add(archive, path.c_str(), zip_source_buffer(archive, text.data(), text.size(), 0), 0);
    }
    if (zip_close(archive) != 0 || zip_source_open(memory) != 0) {
        throw std::runtime_error{"the archive could not be written"};
    }
    zip_source_seek(memory, 0, SEEK_END);
    std::string bytes(static_cast<std::size_t>(zip_source_tell(memory)), '\0');
    zip_source_seek(memory, 0, SEEK_SET);
    zip_source_read(memory, bytes.data(), bytes.size());
    zip_source_close(memory);
    zip_source_free(memory);
    return bytes;
}

inline std::string link(const std::string& id, const std::string& type, const std::string& target) {
    return "<Relationship Id='" + id + "' Type='http://schemas.openxmlformats.org/officeDocument/2006/relationships/" +
           type + "' Target='" + target + "'/>";
}

/// Each sheet is a name and the XML of its rows. The shared strings are "time", "status", "failed" and "故障", and the
/// styles 1 to 4 are a built-in date, elapsed hours, a date of the user's and a number with a text.
inline parts workbook_of(const std::vector<std::pair<std::string, std::string>>& sheets,
                         const std::string& properties = "") {
    parts files{
        {"_rels/.rels", "<Relationships>" + link("a", "officeDocument", "xl/workbook.xml") + "</Relationships>"},
        {"xl/sharedStrings.xml",
         "<sst><si><t>time</t></si><si><r><t>sta</t></r><r><t>tus</t></r></si><si><t>failed</t></si>"
         "<si><t>故障</t><rPh><t>コショウ</t></rPh></si></sst>"},
        {"xl/styles.xml",
         "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[$-407]d. mmm yyyy;@'/>"
         "<numFmt numFmtId='165' formatCode='[Red]0.0 \"days\"'/></numFmts><cellXfs><xf numFmtId='0'/>"
         "<xf numFmtId='14'/><xf numFmtId='46'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>"}};
    std::string entries;
    std::string links = link("s", "sharedStrings", "sharedStrings.xml") + link("f", "styles", "/xl/styles.xml");
    for (const auto& [name, rows] : sheets) {
        const std::string id = "sheet" + std::to_string(files.size());
        entries.append("<sheet name='").append(name).append("' r:id='").append(id).append("'/>");
        links += link(id, "worksheet", id + ".xml");
        files["xl/" + id + ".xml"] = "<worksheet><sheetData>" + rows + "</sheetData></worksheet>";
    }
    files["xl/workbook.xml"] = "<workbook><workbookPr " + properties + "/><sheets>" + entries + "</sheets></workbook>";
    files["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>";
    return files;
}

}  // namespace xlsx

#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sheet_text.hpp"

namespace analyze {

/// The parts of an .xlsx file, found through the relationships that link them.
class workbook {
public:
    struct sheet {
        std::string name;
        std::string path;
        bool is_hidden = false;
    };

    /// `bytes` must outlive it.
    explicit workbook(std::string_view bytes) : zip_{bytes} {
        const std::string path = links_of("").by_type["officeDocument"];
        const pugi::xml_document document = path.ends_with(".xml") ? zip_.xml(path) : pugi::xml_document{};
        const pugi::xml_node root = child_named(document, "workbook");
        if (root.empty()) {
            refuse(std::string{"the file is "} +
                   (zip_.has("content.xml") ? "an OpenDocument file, such as .ods," : "a zip archive,") +
                   " but not an .xlsx workbook; save the sheet as CSV, with File > Save As in LibreOffice or Excel");
        }
        links parts = links_of(path);
        for (const pugi::xml_node& entry : child_named(root, "sheets")) {
            const auto link =
                entry.find_attribute([](const pugi::xml_attribute& one) { return is_named(one.name(), "id"); });
            sheets_.push_back({entry.attribute("name").value(), parts.by_id[link.value()],
                               std::string_view{entry.attribute("state").as_string("visible")} != "visible"});
        }
        const pugi::xml_document strings = zip_.xml(parts.by_type["sharedStrings"]);
        for (const pugi::xml_node& item : strings.document_element()) {
            context_.strings.push_back(string_of(item));
        }
        context_.formats = formats_of(zip_.xml(parts.by_type["styles"]).document_element());
        context_.counts_from_1904 = child_named(root, "workbookPr").attribute("date1904").as_bool();
    }

    [[nodiscard]] const std::vector<sheet>& sheets() const { return sheets_; }

    /// The result must not outlive the workbook.
    [[nodiscard]] sheet_text text_of(const sheet& wanted) const {
        if (!zip_.has(wanted.path)) {
            refuse_damaged("sheet " + in_quotes(wanted.name) + " is missing");
        }
        return {zip_.xml(wanted.path).document_element(), context_};
    }

private:
    struct links {
        std::map<std::string, std::string> by_id;
        std::map<std::string, std::string> by_type;
    };

    /// The paths of the parts that the part at `path` refers to.
    [[nodiscard]] links links_of(const std::string& path) const {
        const std::string folder = path.substr(0, path.rfind('/') + 1);
        const pugi::xml_document document = zip_.xml(folder + "_rels/" + path.substr(folder.size()) + ".rels");
        links found;
        for (const pugi::xml_node& link : document.document_element()) {
            const std::string target = link.attribute("Target").value();
            const std::string type = link.attribute("Type").value();
            const std::string whole = target.starts_with('/') ? target.substr(1) : folder + target;
            found.by_id[link.attribute("Id").value()] = whole;
            found.by_type[type.substr(type.rfind('/') + 1)] = whole;
        }
        return found;
    }

    archive zip_;
    std::vector<sheet> sheets_;
    workbook_context context_;
};

}  // namespace analyze

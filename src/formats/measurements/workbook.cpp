// A workbook is a zip archive of XML parts. xl/workbook.xml lists the sheets, a part of relationships gives the path
// of each, and a cell <c r="B7" t="s"><v>3</v></c> holds a number or, as here, the index of a shared string.
#include "formats/measurements/workbook.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <charconv>
#include <map>
#include <memory>
#include <pugixml.hpp>
#include <vector>

#include "formats/measurements/cells.hpp"
#include "formats/measurements/measurement.hpp"
#include "support/error.hpp"
#include "support/quoting.hpp"
#include "support/text.hpp"

namespace lcse::measurements {
namespace {

/// Some programs put a prefix such as "x:" before every name.
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

std::vector<pugi::xml_node> elements(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : parent) {
    if (local_name(child.name()) == name) found.push_back(child);
  }
  return found;
}

pugi::xml_node element(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return local_name(child.name()) == name; });
}

/// A string may come in runs of different fonts. Origin's escapes say the same: in the font Symbol a "c" is a chi, and
/// a superscript makes 10^2 of 102. Excel writes a control character as "_x000D_".
std::string string_in(pugi::xml_node item) {
  std::string text = element(item, "t").child_value();
  for (const pugi::xml_node run : elements(item, "r")) {
    const auto style = [&](const char* name) {
      return std::string_view(element(element(run, "rPr"), name).attribute("val").value());
    };
    std::string part = element(run, "t").child_value();
    if (style("rFont") == "Symbol") part = fmt::format("\\g({})", part);
    text += (style("vertAlign") == "superscript" ? "^" : style("vertAlign") == "subscript" ? "_" : "") + part;
  }
  for (const char* control : {"_x000D_", "_x000A_", "_x0009_"}) boost::replace_all(text, control, " ");
  return text;
}

/// The last column of each merged cell, by its first cell, as in "A1".
std::map<std::string, std::string> merged_cells(pugi::xml_node worksheet) {
  std::map<std::string, std::string> ends;
  for (const pugi::xml_node merged : elements(element(worksheet, "mergeCells"), "mergeCell")) {
    const std::string range = merged.attribute("ref").value();
    ends[range.substr(0, range.find(':'))] = range.substr(range.find(':') + 1);
  }
  return ends;
}

bool has_formula(pugi::xml_node cell) { return !element(cell, "f").empty(); }

/// A program that cannot calculate may write 0 for every formula, and ask the spreadsheet to calculate on opening.
bool formulas_are_all_zero(pugi::xml_node rows) {
  for (const pugi::xml_node row : rows) {
    for (const pugi::xml_node cell : row) {
      if (has_formula(cell) && element(cell, "v").child_value() != std::string_view("0")) return false;
    }
  }
  return true;
}

/// From 0, for a reference such as "AB12".
std::size_t column_of(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (letter < 'A' || letter > 'Z') break;
    column = 26 * column + (letter - 'A' + 1);
  }
  return std::max<std::size_t>(column, 1) - 1;
}

class Workbook {
 public:
  struct Entry {
    std::string name;
    std::string path;
    bool hidden = false;
  };
  struct Contents {
    std::string text;
    std::size_t rows_of_numbers = 0;
    bool zeros_are_unsaved = false;
    std::map<std::string, std::string> merged{};
  };

  Workbook(std::string file, std::string_view bytes) : file_(std::move(file)) {
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (!archive_) {
      zip_source_free(source);
      refuse("this archive is damaged or cut short");
    }
    if (zip_name_locate(archive_.get(), "xl/workbook.xml", ZIP_FL_NOCASE) < 0)
      refuse("this archive is no .xlsx workbook");
    list_sheets();
  }

  [[nodiscard]] const std::vector<Entry>& sheets() const { return sheets_; }

  Contents read(const Entry& sheet) {
    const pugi::xml_document document = load(sheet.path);
    Contents contents;
    const pugi::xml_node rows = element(document.document_element(), "sheetData");
    contents.zeros_are_unsaved = calculates_on_opening_ && formulas_are_all_zero(rows);
    contents.merged = merged_cells(document.document_element());
    std::size_t line = 1;
    for (const pugi::xml_node row : elements(rows, "row")) {
      const std::size_t number = row.attribute("r").as_ullong(line);
      if (number < line) refuse("the rows of sheet " + in_quotes(sheet.name) + " are out of order");
      if (number > limits::data_rows) refuse_size(fmt::format("{} rows", limits::data_rows));
      spend(number - line);
      contents.text.append(number - line, '\n');
      add_row(row, contents);
      line = number + 1;
    }
    return contents;
  }

 private:
  [[noreturn]] void refuse(const std::string& reason) const {
    throw InputError(fmt::format("{}: {}; save it again as .xlsx, or save the sheet as CSV", file_, reason));
  }

  [[noreturn]] void refuse_size(const std::string& limit) const {
    throw InputError(
        fmt::format("{}: larger than the limit of {}; copy the data, without empty rows, to a new workbook, or save "
                    "the sheet as CSV",
                    file_, limit));
  }

  /// Counts what has been unpacked, whatever sizes the archive claims, and the text that is made from it.
  void spend(std::size_t bytes) {
    if ((spent_ += bytes) > limits::workbook_bytes)
      refuse_size(fmt::format("{} MiB once unpacked", limits::workbook_bytes >> 20));
  }

  pugi::xml_document load(const std::string& path) {
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> part(
        zip_fopen(archive_.get(), path.c_str(), ZIP_FL_NOCASE), zip_fclose);
    if (!part) refuse(fmt::format("its part {} is missing or cannot be unpacked", in_quotes(path)));
    std::string bytes;
    std::array<char, 1 << 14> buffer{};
    while (const zip_int64_t count = zip_fread(part.get(), buffer.data(), buffer.size())) {
      if (count < 0) refuse(fmt::format("its part {} is damaged", in_quotes(path)));
      spend(count);
      bytes.append(buffer.data(), count);
    }
    // Each element takes about 100 bytes once it is parsed, however short it is.
    constexpr std::ptrdiff_t most_tags = 2 * limits::data_rows;
    if (std::ranges::count(bytes, '<') > most_tags)
      refuse_size(fmt::format("{} XML tags in a sheet, which empty rows count towards", most_tags));
    pugi::xml_document document;
    if (!document.load_buffer(bytes.data(), bytes.size(), pugi::parse_default | pugi::parse_ws_pcdata_single)) {
      refuse(fmt::format("its part {} is damaged", in_quotes(path)));
    }
    return document;
  }

  void list_sheets() {
    std::map<std::string, std::string> paths;
    const pugi::xml_document links = load("xl/_rels/workbook.xml.rels");
    for (const pugi::xml_node link : elements(links.document_element(), "Relationship")) {
      const std::string target = link.attribute("Target").value();
      const std::string path = target.starts_with('/') ? target.substr(1) : "xl/" + target;
      paths[link.attribute("Id").value()] = path;
      if (!std::string_view(link.attribute("Type").value()).ends_with("/sharedStrings")) continue;
      const pugi::xml_document strings = load(path);
      for (const pugi::xml_node item : elements(strings.document_element(), "si")) strings_.push_back(string_in(item));
    }
    const pugi::xml_document book = load("xl/workbook.xml");
    calculates_on_opening_ = element(book.document_element(), "calcPr").attribute("fullCalcOnLoad").as_bool();
    for (const pugi::xml_node sheet : elements(element(book.document_element(), "sheets"), "sheet")) {
      const pugi::xml_attribute id =
          sheet.find_attribute([](pugi::xml_attribute a) { return local_name(a.name()) == "id"; });
      const std::string_view state = sheet.attribute("state").as_string("visible");
      spend(paths[id.value()].size());
      sheets_.push_back({decode_text(sheet.attribute("name").value()), paths[id.value()], state != "visible"});
    }
  }

  [[nodiscard]] std::string text_in(pugi::xml_node cell) const {
    const std::string_view type = cell.attribute("t").value();
    const std::string_view value = element(cell, "v").child_value();
    if (type == "inlineStr") return string_in(element(cell, "is"));
    if (type == "b") return value == "1" ? "TRUE" : "FALSE";
    if (type != "s" || value.empty()) return std::string(value);
    std::size_t index = strings_.size();
    std::from_chars(value.data(), value.data() + value.size(), index);
    if (index >= strings_.size()) refuse("a cell refers to a text that is missing");
    return strings_[index];
  }

  void add_row(pugi::xml_node row, Contents& contents) {
    std::string line;
    std::size_t next = 0;  // column
    std::size_t separators = 0;
    std::size_t numbers = 0;
    for (const pugi::xml_node cell : elements(row, "c")) {
      const std::size_t column = cell.attribute("r").empty() ? next : column_of(cell.attribute("r").value());
      if (column < next) refuse("its cells are out of order");
      next = column + 1;
      std::string text = without_controls(text_in(cell));
      const bool unsaved =
          text.empty() ? cell.attribute("t").value() != std::string_view("str") : contents.zeros_are_unsaved;
      if (has_formula(cell) && unsaved) text = unsaved_formula;
      if (text.empty() || column < separators + (line.empty() ? 0 : 1)) continue;
      const bool is_number = parse_number(trimmed(text)) || text == unsaved_formula;
      numbers += is_number ? 1 : 0;
      std::ranges::replace(text, ';', ',');
      // The words of a merged cell stand above each of its columns.
      const auto merged = contents.merged.find(cell.attribute("r").value());
      const std::size_t last =
          merged == contents.merged.end() || is_number ? column : std::max(column, column_of(merged->second));
      for (std::size_t place = column; place <= last; separators = place++) {
        spend(place - separators + text.size());
        line.append(place - separators, ';').append(text.starts_with('"') ? "'" + text : text);
      }
    }
    contents.rows_of_numbers += numbers >= 2 ? 1 : 0;
    contents.text += line + '\n';
  }

  std::string file_;
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive_{nullptr, zip_discard};
  std::size_t spent_ = 0;
  bool calculates_on_opening_ = false;
  std::vector<std::string> strings_;
  std::vector<Entry> sheets_;
};

InputError sheet_needed(const std::string& file, const std::string& reason, const Workbook& workbook) {
  std::string message = fmt::format("{}: {}; choose with --sheet NAME or NUMBER:", file, reason);
  for (std::size_t i = 0; i < std::min<std::size_t>(workbook.sheets().size(), 40); ++i) {
    message += fmt::format("\n  {}: {}", i + 1, in_quotes(workbook.sheets()[i].name));
  }
  return InputError(message);
}

/// A name goes before a number, since a sheet may be called "2".
std::optional<std::size_t> sheet_called(const std::string& wanted, const std::vector<Workbook::Entry>& sheets) {
  for (const bool by_name : {true, false}) {
    for (std::size_t i = 0; i < sheets.size(); ++i) {
      if (lower_case(trimmed(wanted)) == (by_name ? lower_case(trimmed(sheets[i].name)) : std::to_string(i + 1)))
        return i;
    }
  }
  return std::nullopt;
}

}  // namespace

SheetText read_workbook(const std::string& file, std::string_view bytes, const std::optional<std::string>& wanted) {
  Workbook workbook(file, bytes);
  const std::vector<Workbook::Entry>& sheets = workbook.sheets();
  const std::optional<std::size_t> named = wanted ? sheet_called(*wanted, sheets) : std::nullopt;
  if (wanted && !named) throw sheet_needed(file, "it has no sheet " + in_quotes(*wanted), workbook);
  std::optional<SheetText> found;
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    if (named ? i != *named : sheets[i].hidden) continue;
    const Workbook::Contents contents = workbook.read(sheets[i]);
    if (contents.rows_of_numbers < 2 && sheets.size() > 1 && !named) continue;
    if (found) throw sheet_needed(file, "several sheets hold numbers", workbook);
    found = {sheets[i].name, decode_text(contents.text)};
  }
  if (!found) throw sheet_needed(file, "no visible sheet holds rows of numbers", workbook);
  return *found;
}

}  // namespace lcse::measurements

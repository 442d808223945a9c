// Made-up .xlsx workbooks.
#include <fmt/format.h>

#include "measurements/packing.hpp"
#include "measurements/reading.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;

namespace {

const std::string two_sheets = "<sheet name='chi' r:id='a'/><sheet name='1' r:id='b'/>";
const std::string shared_strings =
    "<si><t>T (K)</t></si><si><r><rPr><rFont val='Symbol'/></rPr><t>c</t></r><r><t>T (emu K/mol)</t></r>"
    "<rPh><t>no</t></rPh></si>";
const std::string chi_sheet =
    "<row r='2'><c r='B2' t='s'><v>0</v></c><c r='C2' t='inlineStr'><is><t>note; 1\n2</t></is></c><c r='AB2' "
    "t='s'><v>1</v></c></row>"
    "<row r='3'><c r='B3'><v>10</v></c><c r='AB3'><f>A1*2</f><v>0.4</v></c><c r='XFD3' s='1'/></row>"
    "<row r='5'><c r='B5'><v>15</v></c><c r='AB5' t='e'><v>#DIV/0!</v></c></row>"
    "<row><c/><c><v>20</v></c><c r='AB6' t='str'><v>4E-1</v></c></row>";
const std::string heat_sheet =
    "<x:row><x:c t='s'><x:v>0</x:v></x:c><x:c t='str'><x:v>C/R</x:v></x:c></x:row>"
    "<row><c><v>1</v></c><c><v>2</v></c></row><row><c><v>2</v></c><c><v>3</v></c></row>";

std::string workbook(const std::string& first, const std::string& second = "", const std::string& sheets = two_sheets) {
  return zipped(workbook_parts(sheets, shared_strings, first, second));
}

}  // namespace

TEST_CASE("the only sheet with numbers is read, with its rows for lines") {
  const ChiCurve curve = read_data(workbook(chi_sheet));
  CHECK_THAT(curve.chi, close_to({0.04, 0.02}));
  CHECK_THAT(notes_of(curve), Contains("sheet 'chi'") && Contains("left out line 5") && Contains("column 28"));
  CHECK(
      read_data(workbook(chi_sheet, heat_sheet, "<sheet name='x' state='hidden' r:id='b'/><sheet name='y' r:id='a'/>"))
          .chi.size() == 2);
}

TEST_CASE("of several sheets, one is chosen by name or by number") {
  const std::string bytes = workbook(chi_sheet, heat_sheet);
  CHECK_THAT(refusal(bytes), Contains("--sheet") && Contains("1: 'chi'\n  2: '1'"));
  CHECK(read_data(bytes, "--sheet CHI").chi.size() == 2);
  for (const char* choice : {"--sheet 1", "--sheet 2"})
    CHECK(read_file(bytes, choice).curves[0].kind == CurveKind::specific_heat);
  CHECK_THAT(refusal(bytes, "--sheet 3"), Contains("no sheet '3'"));
}

TEST_CASE("a damaged workbook is refused with a remedy") {
  const std::string whole = workbook(chi_sheet);
  CHECK_THAT(refusal(whole.substr(0, whole.size() / 2)), Contains("damaged or cut short"));
  CHECK_THAT(refusal(zipped({{"content.xml", "<a/>"}})), Contains("no .xlsx workbook"));
  CHECK_THAT(refusal(workbook("<row>")), Contains("'xl/worksheets/2.xml' is damaged"));
  CHECK_THAT(refusal(workbook("<row><c t='s'><v>7</v></c></row>")), Contains("text that is missing"));
  CHECK_THAT(refusal(workbook("<row r='9'/><row r='3'/>")), Contains("out of order"));
  CHECK_THAT(refusal(workbook(chi_sheet + "<row><c r='B7'><v>-1</v></c><c r='AB7'><v>1</v></c></row>")),
             Contains("data[chi]:7: the temperature"));
}

TEST_CASE("a formula without its value stops the reading only where it is needed") {
  const auto sheet = [](const std::string& name, const std::string& value) {
    const std::string row = "<row><c><v>{}</v></c><c><v>2</v></c><c><f>9*1</f><v>" + value + "</v></c></row>";
    return "<row><c t='s'><v>0</v></c><c t='str'><v>C/R</v></c><c t='str'><v>" + name + "</v></c></row>" +
           fmt::format(fmt::runtime(row + row), 1, 2);
  };
  CHECK_THAT(refusal(workbook(sheet("B (T)", ""))), Contains(":2: column 3 'B (T)' has formulas without their values"));
  CHECK(refusal(workbook(sheet("ratio", ""), "<row><c><f>MAX(A:A)</f><v/></c></row>")) == "it was read");
  // Only a workbook that asks to be calculated on opening has zeros that are not values.
  auto parts = workbook_parts(two_sheets, shared_strings, sheet("B (T)", "0"), "");
  CHECK(refusal(zipped(parts)) == "it was read");
  parts["xl/workbook.xml"] = "<workbook><sheets>" + two_sheets + "</sheets><calcPr fullCalcOnLoad='1'/></workbook>";
  CHECK_THAT(refusal(zipped(parts)), Contains("formulas without their values"));
}

TEST_CASE("superscripts and line breaks in a heading keep their meaning") {
  const std::string strings =
      "<si><t>T_x000D_\n(K)</t></si><si><r><t>1/chi (10</t></r><r><rPr><vertAlign val='superscript'/></rPr><t>2</t></r>"
      "<r><t> mol/emu)</t></r></si>";
  const ChiCurve curve = read_data(zipped(workbook_parts(two_sheets, strings, chi_sheet, "")));
  CHECK_THAT(curve.chi, close_to({0.025, 0.025}));
  CHECK_THAT(notes_of(curve), !Contains("x000D"));
}

TEST_CASE("a small workbook cannot unpack past the limit") {
  const std::string bytes = workbook(std::string(limits::workbook_bytes, ' '));
  CHECK(bytes.size() < limits::workbook_bytes / 100);
  CHECK_THAT(refusal(bytes), Contains("limit of 64 MiB once unpacked"));
  CHECK_THAT(refusal(workbook(std::string(2 * limits::data_rows + 1, '<'))), Contains("empty rows"));
}

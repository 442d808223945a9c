// One set of curves in many generated layouts and spellings. Each gives those curves or a refusal, never others.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <random>

#include "measurements/packing.hpp"
#include "measurements/reading.hpp"

using namespace lcse;
using namespace lcse::test;

namespace {

using Texts = std::vector<std::string>;
using Grid = std::vector<Texts>;

/// Ways to write the condition of one curve: some that must be read, and some that need not be.
struct TrueSetting {
  double value;  ///< in tesla or kelvin, or the index of an axis
  Texts known;
  Texts unknown;
};

struct Family {
  CurveKind kind;
  Texts abscissas;
  std::vector<std::pair<std::string, double>> headings;  ///< with the factor on the values
  std::string setting_name;
  std::vector<TrueSetting> settings;
};

// clang-format off
const std::vector<Family> families{
    {CurveKind::specific_heat, {"T (K)", "Temperature [K]", "T_K"},
     {{"C (J/mol/K)", 8.314462618}, {"Cp (mJ mol^-1 K^-1)", 8314.462618}, {"C (kJ/(mol-Cu K))", 8.314462618e-3},
      {"C_mag (R)", 1}, {"C (10⁴ erg/mol K)", 8314.462618}}, "B (T)",
     {{0, {"0 T", "H = 0", "zero field", "B=0T", "0 Oe", "no field"}, {"off", "nil", "ohne Feld", "H = none", "0", "零场"}},
      {2.5, {"2.5 T", "H = 25 kOe", "B = 2500 mT", "25 kG", "2p5T", "µ0H = 2.50(1) T", "B = 2,5 T", "H = 2.5e4 Oe"},
       {"2.5 Tsl", "low", "H = 2.5", "2½ T", "B = 2.5 Wb/m2",  "25 k", "2-3 T", "B = 5/2 T", "2_5T", "B = 0.25 T x 10", "2,500 T", "H2"}},
      {9, {"9 T", "B = 9.0 ± 0.1 T", "9×10⁴ Oe", "field: 90 kOe", "at 9 tesla", "H = 90 000 Oe", "B = -9 T"},
       {"nine tesla", "max", "9 Тл", "B = 9", "9", "high field", "Bmax", "H = 7.162 MA/m"}}}},
    {CurveKind::magnetisation, {"B (T)", "µ0H [T]", "Field (tesla)"},
     {{"M (muB)", 1}, {"M (mu_Bohr/f.u.)", 1}, {"M (J/T/mol)", 5.584939}, {"M (10³ emu/mol)", 5.584939}}, "T (K)",
     {{1.8, {"1.8 K", "T = 1800 mK", "1p8K", "T=1.8", "at 1,8 K"}, {"base", "cold", "1.8", "T = base", "1.8 К"}},
      {5, {"5 K", "T = 5.0(1) K", "Temp 5 K", "5 kelvin"}, {"five K", "T2", "5 deg", "4-6 K", "T < 6 K"}},
      {25, {"25 K", "T = 25 ± 0.1 K", "temperature: 25 K"}, {"warm", "25 Kel.", "T = RT", "-414.67 F"}}}},
    {CurveKind::susceptibility, {"T (K)", "Temp. (K)"},
     {{"chi (emu/mol)", 1}, {"χ (10⁻³ cm³ mol⁻¹)", 1e3}, {"M/H (memu/mol Oe)", 1e3}}, "direction",
     {{0, {"H || a", "B//a", "H ∥ [100]", "field along a", "H ⊥ b*c*", "H || [2-1-10]"}, {"easy", "H || e1", "in-plane", "H II a", "H || b,a", "H || c, 90° off"}},
      {1, {"H || b", "H // [0 1 0]", "H parallel to the b axis"}, {"hard", "H || chain", "H | b", "Hb", "H || a+b-a"}},
      {2, {"H || c*", "H || (001)", "H ⊥ ab", "H || c'", "H // (0001)"}, {"out of plane", "H || n", "H ⊥ (001)", "third axis"}}}},
};
// clang-format on

constexpr int rows_per_curve = 7;

double abscissa_at(int row) { return 2 + 1.5 * row; }

/// The curves lie within 1 % of each other, so that their values do not help to tell them apart.
double value_at(int row, double setting) { return 0.1 * (1 + 4e-4 * setting) / abscissa_at(row); }

class LayoutWriter {
 public:
  explicit LayoutWriter(unsigned seed) : random_(seed), family(pick(families)), settings(family.settings) {
    std::ranges::shuffle(settings, random_);
    settings.resize(2 + below(2));
    abscissa_ = pick(family.abscissas);
    std::tie(heading_, factor_) = pick(family.headings);
    const bool some_unknown = below(2) == 0;
    for (const TrueSetting& setting : settings) {
      const bool unknown = some_unknown && below(2) == 0;
      all_known = all_known && !unknown;
      labels_.push_back(pick(unknown ? setting.unknown : setting.known));
    }
  }

  /// The file, and its text for a message.
  std::pair<std::string, std::string> file() {
    const std::size_t layout = below(9);
    Grid grid = layout < 2   ? in_blocks(layout == 1)
                : layout < 4 ? in_one_column(layout == 3)
                             : side_by_side(layout - 4, below(2) == 0);
    if (below(3) == 0) grid.insert(grid.begin(), {"# Sample 7, batch KX-12"});
    const std::string separator = decimal_comma_ ? pick(Texts{";", "\t"}) : pick(Texts{",", ";", "\t"});
    std::string text;
    for (Texts row : grid) {
      for (std::string& cell : row) {
        if (separator == "," && cell.find(',') != std::string::npos && !cell.starts_with('#'))
          cell = fmt::format("\"{}\"", cell);
      }
      text += fmt::format("{}\n", fmt::join(row, separator));
    }
    return {below(6) == 0 ? as_workbook(grid) : text, text};
  }

 private:
  std::size_t below(std::size_t count) { return random_() % count; }
  template <class Item>
  const Item& pick(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

  [[nodiscard]] std::string number(double value) const {
    std::string text = fmt::format("{:.9g}", value);
    if (decimal_comma_) std::ranges::replace(text, '.', ',');
    return text;
  }
  [[nodiscard]] std::string value(int row, std::size_t curve) const {
    return number(factor_ * value_at(row, settings[curve].value));
  }

  Grid in_blocks(bool header_again) {
    Grid grid;
    const std::string mark = pick(Texts{"# ", "% ", ""});
    const bool header_first = !header_again && below(2) == 0;
    if (header_first) grid.push_back({abscissa_, heading_});
    for (std::size_t curve = 0; curve < settings.size(); ++curve) {
      grid.push_back({mark + labels_[curve]});
      if (header_again || (curve == 0 && !header_first)) grid.push_back({abscissa_, heading_});
      for (int row = 0; row < rows_per_curve; ++row) grid.push_back({number(abscissa_at(row)), value(row, curve)});
    }
    return grid;
  }

  Grid in_one_column(bool written_once) {
    const bool in_words = family.kind == CurveKind::susceptibility || below(2) == 0;
    Grid grid{{abscissa_, heading_, in_words && below(2) == 0 ? "setting" : family.setting_name}};
    for (std::size_t curve = 0; curve < settings.size(); ++curve) {
      const std::string cell = in_words ? labels_[curve] : number(settings[curve].value);
      for (int row = 0; row < rows_per_curve; ++row)
        grid.push_back({number(abscissa_at(row)), value(row, curve), written_once && row > 0 ? "" : cell});
    }
    return grid;
  }

  /// The labels stand in the names (0), above them (1), below them (2), below a row of units (3), or below one name
  /// (4).
  Grid side_by_side(std::size_t place, bool own_abscissa) {
    Grid grid(3 + rows_per_curve);
    const std::size_t bracket = heading_.find(" (");
    const std::string name = heading_.substr(0, bracket);
    const std::string unit = heading_.substr(bracket + 1);
    const auto add_column = [&](const Texts& top, const auto& cell) {
      for (int row = 0; row < 3 + rows_per_curve; ++row) grid[row].push_back(row < 3 ? top[row] : cell(row - 3));
    };
    for (std::size_t curve = 0; curve < settings.size(); ++curve) {
      const std::string& label = labels_[curve];
      const bool above_abscissa = place == 1 && own_abscissa;
      if (own_abscissa || curve == 0)
        add_column({above_abscissa ? label : "", abscissa_, ""}, [&](int row) { return number(abscissa_at(row)); });
      const Grid tops{{"", fmt::format("{} {} {}", name, label, unit), ""},
                      {above_abscissa ? "" : label, heading_, ""},
                      {"", heading_, label},
                      {name, unit, label},
                      {"", curve == 0 || own_abscissa ? heading_ : "", label}};
      add_column(tops[place], [&](int row) { return value(row, curve); });
    }
    if (place == 3) {
      for (std::size_t column = 0; column < grid[0].size(); ++column) {
        if (grid[0][column].empty()) std::swap(grid[0][column], grid[1][column]);
      }
    }
    std::erase_if(grid, [](const Texts& row) { return std::ranges::count(row, "") == std::ssize(row); });
    return grid;
  }

  /// A cell of words is merged with an empty one to its right in the first row.
  static std::string as_workbook(const Grid& grid) {
    std::string rows;
    std::string merged;
    for (std::size_t row = 0; row < grid.size(); ++row) {
      rows += "<row>";
      for (std::size_t column = 0; column < grid[row].size(); ++column) {
        const char letter = static_cast<char>('A' + column);
        rows += fmt::format("<c r='{}{}' t='str'><v><![CDATA[{}]]></v></c>", letter, row + 1, grid[row][column]);
        if (row == 0 && column % 2 == 0 && column + 1 < grid[0].size() && grid[0][column + 1].empty())
          merged += fmt::format("<mergeCell ref='{}1:{}1'/>", letter, static_cast<char>(letter + 1));
      }
      rows += "</row>";
    }
    return zipped(
        workbook_parts("<sheet name='s' r:id='a'/>", "", rows, "", "<mergeCells>" + merged + "</mergeCells>"));
  }

  std::mt19937 random_;
  bool decimal_comma_ = below(4) == 0;
  std::string abscissa_;
  std::string heading_;
  double factor_ = 1;
  Texts labels_;

 public:
  const Family& family;
  std::vector<TrueSetting> settings;
  bool all_known = true;
};

bool is_true_curve(const MeasuredCurve& curve, CurveKind kind, double setting) {
  const auto near = [](double a, double b) { return std::abs(a - b) <= 1e-6 * std::abs(b); };
  bool right = curve.kind == kind && curve.points.size() == rows_per_curve;
  for (int row = 0; right && row < rows_per_curve; ++row) {
    const MeasuredPoint& point = curve.points[row];
    const bool isotherm = kind == CurveKind::magnetisation;
    right = near(isotherm ? point.field : point.temperature, abscissa_at(row)) &&
            near(point.value, value_at(row, setting)) &&
            near(isotherm ? point.temperature : point.field, kind == CurveKind::susceptibility ? 0 : setting);
  }
  if (kind != CurveKind::susceptibility) return right;
  return right && curve.direction && curve.direction->axes.size() == 1 &&
         near(std::abs(curve.direction->axes[0].at(static_cast<std::size_t>(setting))), 1);
}

void check_layouts(unsigned first_seed, unsigned count) {
  MeasurementOptions options;
  options.anisotropic_model = true;
  unsigned refused = 0;
  for (unsigned seed = first_seed; seed < first_seed + count; ++seed) {
    LayoutWriter writer(seed);
    const auto [bytes, text] = writer.file();
    INFO(fmt::format("seed {}{}:\n{}", seed, bytes == text ? "" : ", as a workbook", text));
    try {
      const MeasuredFile file = read_measured_file("data", bytes, options);
      bool same = file.curves.size() == writer.settings.size();
      for (std::size_t i = 0; same && i < file.curves.size(); ++i)
        same = is_true_curve(file.curves[i], writer.family.kind, writer.settings[i].value);
      CHECK(same);
    } catch (const InputError& error) {
      ++refused;
      INFO(error.what());
      CHECK((!writer.all_known && std::string(error.what()).find("--columns") != std::string::npos));
    }
  }
  CHECK(refused > count / 10);
}

}  // namespace

TEST_CASE("generated layouts give the true curves, or a refusal if a spelling is unknown") { check_layouts(0, 1500); }

TEST_CASE("many more generated layouts do so too", "[.long]") { check_layouts(1500, 10000); }

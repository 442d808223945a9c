// Marching squares. Each band paints all of the field that lies above its level, over the bands below it.
#include "report/contours.hpp"

#include <fmt/format.h>

#include <cmath>

#include "report/axes.hpp"

namespace lcse {
namespace {

class Contours {
 public:
  using Polygon = std::vector<Picture::Place>;

  Contours(const Field& field, const Picture::Box& box)
      : columns_(field.columns), rows_(field.values.size() / field.columns), box_(box) {
    for (const double value : field.values) {
      const double level = contour_bands * fraction_along(field.scale, value);
      levels_.push_back(std::isfinite(value) ? std::fmax(level, 0.0) : std::nan(""));
    }
  }

  [[nodiscard]] std::vector<Polygon> area_above(double level) const {
    std::vector<Polygon> area;
    for (std::size_t row = 0; row + 1 < rows_; ++row) {
      for (std::size_t column = 0; column + 1 < columns_; ++column) {
        const std::size_t first = column;
        while (column + 1 < columns_ && corners_above(column, row, level) == 4) ++column;
        if (column > first) {
          area.push_back({at(first, row), at(column, row), at(column, row + 1), at(first, row + 1)});
        }
        if (column + 1 < columns_ && corners_above(column, row, level) > 0)
          area.push_back(part_above(column, row, level));
      }
    }
    return area;
  }

 private:
  static constexpr std::array<int, 5> across{0, 1, 1, 0, 0};
  static constexpr std::array<int, 5> up{0, 0, 1, 1, 0};

  [[nodiscard]] double corner(std::size_t column, std::size_t row, int i) const {
    return levels_[(row + up[i]) * columns_ + column + across[i]];
  }

  [[nodiscard]] int corners_above(std::size_t column, std::size_t row, double level) const {
    int count = 0;
    for (int i = 0; i < 4; ++i) count += corner(column, row, i) >= level ? 1 : 0;
    return count;
  }

  [[nodiscard]] Picture::Place at(double column, double row) const {
    return box_.corner +
           Picture::Place(box_.size.real() * column / (columns_ - 1.0), box_.size.imag() * (1 - row / (rows_ - 1.0)));
  }

  [[nodiscard]] Polygon part_above(std::size_t column, std::size_t row, double level) const {
    Polygon polygon;
    const auto add = [&](int i, double part) {
      polygon.push_back(
          at(column + std::lerp(across[i], across[i + 1], part), row + std::lerp(up[i], up[i + 1], part)));
    };
    for (int i = 0; i < 4; ++i) {
      const double here = corner(column, row, i);
      const double next = corner(column, row, i + 1);
      if (here >= level) add(i, 0);
      if ((here >= level) != (next >= level)) add(i, std::isnan(here + next) ? 0.5 : (level - here) / (next - here));
    }
    return polygon;
  }

  std::size_t columns_;
  std::size_t rows_;
  Picture::Box box_;
  Vector levels_;
};

}  // namespace

std::string scale_colour(double fraction) {
  constexpr std::array<std::array<double, 3>, 6> stops{
      {{27, 32, 78}, {42, 79, 138}, {38, 132, 152}, {72, 178, 140}, {166, 216, 116}, {253, 246, 172}}};
  const double place = 5 * fraction;
  const int stop = std::min(static_cast<int>(place), 4);
  std::string colour = "#";
  for (int channel = 0; channel < 3; ++channel) {
    colour +=
        fmt::format("{:02x}", std::lround(std::lerp(stops[stop][channel], stops[stop + 1][channel], place - stop)));
  }
  return colour;
}

std::string band_colour(const Field& field, int band) {
  return scale_colour((field.bright_when_low ? contour_bands - 1 - band : band) / (contour_bands - 1.0));
}

std::vector<Picture::Path> filled_contours(const Field& field, const Picture::Box& box) {
  const Contours contours(field, box);
  std::vector<Picture::Path> paths{{{"#d9dce1"}, {outline_of(box)}}};
  for (int band = 0; band < contour_bands; ++band) {
    // The stroke closes the hairlines that smoothing leaves between cells.
    const std::string colour = band_colour(field, band);
    paths.push_back({{colour, colour, 0.7}, contours.area_above(band)});
  }
  return paths;
}

}  // namespace lcse

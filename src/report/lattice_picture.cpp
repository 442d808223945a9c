#include "report/lattice_picture.hpp"

#include <algorithm>
#include <cmath>

#include "report/label.hpp"
#include "report/lattice_patch.hpp"
#include "report/plot.hpp"

namespace lcse {
namespace {

constexpr double drawing_size = 640;
constexpr double margin = 48;
constexpr double legend_row = 24;
constexpr double name_size = 15;

/// Scales the patch to the page, where y points down. Gives the corner opposite the origin.
PlanePoint fit_to_page(Patch& patch) {
  std::vector<PlanePoint*> points;
  for (Patch::Dot& dot : patch.dots) points.push_back(&dot.place);
  for (auto& [a, b] : patch.cell_edges) points.insert(points.end(), {&a, &b});
  const auto by_x = [](const PlanePoint* a, const PlanePoint* b) { return a->real() < b->real(); };
  const auto by_y = [](const PlanePoint* a, const PlanePoint* b) { return a->imag() < b->imag(); };
  const auto [left, right] = std::minmax_element(points.begin(), points.end(), by_x);
  const auto [bottom, top] = std::minmax_element(points.begin(), points.end(), by_y);
  const PlanePoint top_left((*left)->real(), (*top)->imag());
  const PlanePoint size = std::conj(PlanePoint((*right)->real(), (*bottom)->imag()) - top_left);
  const double scale = drawing_size / std::max({size.real(), size.imag(), 1e-30});
  const PlanePoint origin(margin, 1.5 * margin);
  for (PlanePoint* point : points) *point = origin + scale * std::conj(*point - top_left);
  return origin + scale * size + PlanePoint(margin, margin);
}

bool passes_a_site(const Patch& patch, PlanePoint a, PlanePoint b) {
  if (patch.dots.size() > 1000) return false;  // too crowded for it to show
  const double length = std::abs(b - a);
  const PlanePoint turn = std::conj(b - a) / std::max(length, 1e-9);
  return std::any_of(patch.dots.begin(), patch.dots.end(), [&](const Patch::Dot& dot) {
    const PlanePoint along = (dot.place - a) * turn;
    return along.real() > 1 && along.real() < length - 1 && std::abs(along.imag()) < 1;
  });
}

/// A bond that would run through another site is bent around it, along a parabola.
std::vector<PlanePoint> course_of(const Patch& patch, const Patch::Link& link) {
  const PlanePoint a = patch.dots[link.from].place;
  const PlanePoint b = patch.dots[link.to].place;
  if (!passes_a_site(patch, a, b)) return {a, b};
  constexpr int steps = 20;
  std::vector<PlanePoint> course(steps + 1);
  for (int i = 0; i <= steps; ++i) {
    const double t = static_cast<double>(i) / steps;
    course[i] = a + (b - a) * PlanePoint(t, -0.5 * t * (1 - t));
  }
  return course;
}

/// The bonds and the legend. Gives the legend's bottom right corner.
PlanePoint draw_bonds(const Lattice& lattice, const Patch& patch, PlanePoint legend,
                      std::vector<Picture::Mark>& marks) {
  std::vector<Picture::Path> paths;
  double widest = 0;
  for (const std::string& coupling : lattice.couplings) {
    const std::string label = symbol_label(coupling);
    paths.push_back({{"", series_colour(paths.size()), 2.5}, {{legend, legend + 30.0}}});
    marks.emplace_back(Picture::Text{.place = legend + PlanePoint(38, 5), .label = label, .size = name_size});
    widest = std::max(widest, label_width(label, name_size));
    legend += PlanePoint(0, legend_row);
  }
  for (const Patch::Link& link : patch.links) paths[link.coupling].pieces.push_back(course_of(patch, link));
  marks.insert(marks.end(), paths.rbegin(), paths.rend());  // the first coupling on top
  return legend + (60 + widest);
}

void draw_sites(const Patch& patch, std::vector<Picture::Mark>& marks) {
  Picture::Circles home{{"#000000", "#000000"}, 6};
  Picture::Circles others{{"#ffffff", "#000000"}, 6};
  for (const Patch::Dot& dot : patch.dots) (dot.label.empty() ? others : home).centres.push_back(dot.place);
  marks.insert(marks.end(), {others, home});
  for (const Patch::Dot& dot : patch.dots) {
    if (dot.label.empty()) continue;
    marks.emplace_back(Picture::Text{
        .place = dot.place + PlanePoint(9, -9), .label = literal_label(dot.label), .size = name_size, .halo = true});
  }
}

}  // namespace

Picture lattice_picture(const Lattice& lattice, const std::string& title) {
  Patch patch = lay_out_patch(lattice);
  const PlanePoint corner = fit_to_page(patch);
  const std::string heading = literal_label(title);
  Picture::Path cell{{.stroke = "#999999", .dashed = true}};
  for (const auto& [a, b] : patch.cell_edges) cell.pieces.push_back({a, b});
  std::vector<Picture::Mark> marks{cell,
                                   Picture::Text{.place = {margin, 0.6 * margin}, .label = heading, .size = name_size}};
  const PlanePoint legend = draw_bonds(lattice, patch, {corner.real() + margin / 2, 1.5 * margin}, marks);
  draw_sites(patch, marks);
  const PlanePoint size(std::max(legend.real(), 2 * margin + label_width(heading, name_size)),
                        std::max(corner.imag(), legend.imag() + margin / 2));
  return {title, size, {{std::move(marks)}}};
}

}  // namespace lcse

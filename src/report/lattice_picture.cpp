#include "report/lattice_picture.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <pugixml.hpp>
#include <sstream>

#include "report/lattice_patch.hpp"

namespace lcse {
namespace {

constexpr double drawing_size = 640;
constexpr double margin = 48;
constexpr double legend_row = 24;

/// Okabe and Ito's colours, which stay apart for colour-blind readers, and then hues a golden angle apart.
std::string colour(int coupling) {
  constexpr std::array palette{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"};
  if (coupling < std::ssize(palette)) return palette[coupling];
  const auto channel = [&](int i) {
    return static_cast<int>(70 + 35 * (coupling % 3) + 69 * std::cos(2.39996 * coupling + 2.0944 * i));
  };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(0), channel(1), channel(2));
}

std::string number(double x) { return fmt::format("{:.1f}", x); }
std::string pair(PlanePoint point) { return number(point.real()) + " " + number(point.imag()); }

pugi::xml_node add(pugi::xml_node parent, const char* name,
                   std::initializer_list<std::pair<const char*, std::string>> attributes) {
  pugi::xml_node node = parent.append_child(name);
  for (const auto& [key, value] : attributes) node.append_attribute(key) = value.c_str();
  return node;
}

void add_text(pugi::xml_node parent, PlanePoint place, const std::string& text) {
  add(parent, "text", {{"x", number(place.real())}, {"y", number(place.imag())}}).text() = text.c_str();
}

void add_line(pugi::xml_node parent, PlanePoint a, PlanePoint b) {
  add(parent, "line",
      {{"x1", number(a.real())}, {"y1", number(a.imag())}, {"x2", number(b.real())}, {"y2", number(b.imag())}});
}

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

/// A bond that would run through another site is bent around it.
void add_bond(pugi::xml_node group, const Patch& patch, const Patch::Link& link) {
  const PlanePoint a = patch.dots[link.from].place;
  const PlanePoint b = patch.dots[link.to].place;
  if (!passes_a_site(patch, a, b)) return add_line(group, a, b);
  const PlanePoint control = (a + b) / 2.0 + (b - a) * PlanePoint(0, -0.25);
  add(group, "path", {{"d", fmt::format("M {} Q {} {}", pair(a), pair(control), pair(b))}});
}

}  // namespace

std::string lattice_svg(const Lattice& lattice, const std::string& title) {
  Patch patch = lay_out_patch(lattice);
  const PlanePoint corner = fit_to_page(patch);
  std::size_t longest_name = 0;
  for (const std::string& name : lattice.couplings) longest_name = std::max(longest_name, name.size());
  const double legend_left = corner.real() + margin / 2;
  const std::string width = number(std::max(legend_left + 60 + 10 * longest_name, margin + 10 * title.size()));
  const std::string height = number(std::max(corner.imag(), 2 * margin + legend_row * lattice.couplings.size()));

  pugi::xml_document document;
  const pugi::xml_node svg = add(document, "svg",
                                 {{"xmlns", "http://www.w3.org/2000/svg"},
                                  {"width", width},
                                  {"height", height},
                                  {"viewBox", "0 0 " + width + " " + height},
                                  {"font-family", "sans-serif"},
                                  {"font-size", "15"}});
  add(svg, "title", {}).text() = title.c_str();
  add(svg, "rect", {{"width", "100%"}, {"height", "100%"}, {"fill", "white"}});
  add_text(svg, {margin, 0.6 * margin}, title);
  const pugi::xml_node cell = add(svg, "g", {{"stroke", "#999999"}, {"stroke-dasharray", "5 4"}});
  for (const auto& [a, b] : patch.cell_edges) add_line(cell, a, b);

  std::vector<pugi::xml_node> groups(lattice.couplings.size());
  for (int i = static_cast<int>(groups.size()) - 1; i >= 0; --i) {  // the first coupling on top
    groups[i] = add(svg, "g", {{"stroke", colour(i)}, {"stroke-width", "2.5"}, {"fill", "none"}});
    const PlanePoint key(legend_left, 1.5 * margin + legend_row * i);
    add_line(groups[i], key, key + 30.0);
    add_text(svg, key + PlanePoint(38, 5), lattice.couplings[i]);
  }
  for (const Patch::Link& link : patch.links) add_bond(groups[link.coupling], patch, link);
  for (const Patch::Dot& dot : patch.dots) {
    add(svg, "circle",
        {{"cx", number(dot.place.real())},
         {"cy", number(dot.place.imag())},
         {"r", "6"},
         {"fill", dot.label.empty() ? "white" : "black"},
         {"stroke", "black"}});
  }
  for (const Patch::Dot& dot : patch.dots) {
    if (!dot.label.empty()) add_text(svg, dot.place + PlanePoint(9, -9), dot.label);
  }
  std::ostringstream text;
  document.save(text, " ");
  return text.str();
}

}  // namespace lcse

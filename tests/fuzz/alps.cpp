// libFuzzer target: the input is read as an expression and as an ALPS library, and only InputError may come of it.
#include "formats/lattice/alps.hpp"

#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "formats/text/expression.hpp"

namespace {

template <class Action>
void unless_refused(const Action& action) {
  try {
    action();
  } catch (const lcse::InputError&) {
    return;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text = lcse::decode_text({reinterpret_cast<const char*>(data), size});
  unless_refused([&] {
    if (!std::isfinite(lcse::evaluate_expression(text, [](const std::string&) { return 1.5; }))) std::abort();
  });
  std::vector<std::string> names;
  unless_refused([&] { names = lcse::alps_lattice_names(text, "library.xml"); });
  for (const std::string& name : names) {
    const lcse::Setting options{
        lcse::Setting::Kind::map, "lattice", "", {lcse::Setting::from_text("type", name)}, nullptr, 0};
    unless_refused([&] {
      if (lcse::read_alps_lattice(text, "library.xml", options).lattice.sites.empty()) std::abort();
    });
  }
  return 0;
}

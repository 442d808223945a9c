// What a site has beyond its position: a spin, a g, terms of its own and the name of its ion.
#pragma once

#include <string>
#include <vector>

#include "formats/lattice/source.hpp"
#include "formats/text/setting.hpp"
#include "model/model.hpp"

namespace lcse {

Spin read_spin(const Setting& setting);

/// `more`, and the keys that may stand on a site, under `sites`, and at the top of a job.
std::vector<std::string> with_site_keys(std::vector<std::string> more);

/// Gives `site` those that the map has. New names go to the lattice.
void read_site_settings(const Setting& map, Site& site, Lattice& lattice);

/// Applies the `ion` of a lattice or a job: one for every site that has none, or a map from sites to ions.
void read_ions(const Setting& map, LoadedLattice& loaded);

/// Applies the keys at the top of a job. `sites`, and `spin` or `ion` if it is a map, choose sites by name, label,
/// element or ion. The others are for every site that has none, and a single `spin` becomes
/// `loaded.spin`.
void edit_sites(const Setting& job, LoadedLattice& loaded);

/// The lattice with its spins. Refuses, at `place`, a symbolic spin beside others.
Model model_of(const LoadedLattice& loaded, const Setting& place);

}  // namespace lcse

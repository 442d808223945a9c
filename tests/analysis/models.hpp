// Series and curves with known answers, made without the program's own expansion.
#pragma once

#include <functional>
#include <string>

#include "model/results.hpp"
#include "resummation/linear.hpp"

namespace lcse::test {

/// The susceptibility of the anisotropic triangular lattice, from the paper's table.
Results paper_results();

/// A built-in lattice with one coupling, and its published series to this order.
Results published_results(const std::string& lattice, int order);

/// Two spins and a bond. Its series come from its levels, E = J (s (s + 1) - 2 S (S + 1)) / 2 for total spin s.
Results dimer_results(Spin spin, int order);

/// Two separate spin-1/2 dimers, so that J1 and J2 can be exchanged.
Results two_dimer_results(int order);

/// chi per site of a dimer, with k_B = g mu_B = 1.
double dimer_chi(Spin spin, double coupling, double temperature);

/// A data file in emu/mol at 80 temperatures from 2 to 300 K. `chi` is per site with k_B = g mu_B = 1.
std::string simulated_file(const std::function<double(double)>& chi, double g, double noise = 0);

}  // namespace lcse::test

// The terms of H as matrices of names: arithmetic on them, and the one standard form in which a model holds them.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "model/model.hpp"

namespace lcse {

/// sum += factor * form
void add_form(LinearForm& sum, const Surd& factor, const LinearForm& form);
Matrix scaled_matrix(const Matrix& matrix, const Surd& factor);
/// 1 / x, for x other than 0.
Surd reciprocal(const Surd& x);

/// The matrix of any bond; that of a plain one is ratio * J times the unit matrix.
Matrix bond_matrix(const Bond& bond);

/// The number of `name` among `names`, to which it is added if it is new.
int name_number(std::vector<std::string>& names, const std::string& name);

/// The numbers of the names in a matrix.
std::set<int> names_in(const Matrix& matrix);
std::set<int> names_in(const StevensTerms& terms);
/// The couplings in all terms of a site.
std::set<int> names_in(const Site& site);

/// Puts forms[i] in the place of each name i.
LinearForm substituted(const LinearForm& form, const std::vector<LinearForm>& forms);
Matrix substituted(const Matrix& matrix, const std::vector<LinearForm>& forms);
StevensTerms substituted(StevensTerms terms, const std::vector<LinearForm>& forms);

/// Puts forms[i], in the new `names`, in the place of coupling i. The result is in standard form.
void substitute_couplings(Lattice& lattice, const std::vector<LinearForm>& forms, std::vector<std::string> names);

/// The standard form: terms that are zero are gone, and so are names that no term uses, with their default values;
/// the names are in natural order (J1, J2, J10); and ratio * J times the unit matrix is a plain bond.
void standardise(Lattice& lattice);

/// Makes one bond of those that join the same two sites, by adding their matrices. The result is in standard form.
void merge_parallel_bonds(Lattice& lattice);

/// Gives `spin` to the sites that have none. The smallest spin then becomes the model's, and only sites with another
/// keep their own. A symbolic spin needs a lattice in which no site has one.
Model model_with_spin(Lattice lattice, Spin spin);

/// "1/2", or "1/2 and 5/2" for unlike spins.
std::string spin_list(const Model& model);

/// T_CW in chi = C / (T + T_CW), for a powder and one g on all sites. With X = S(S+1), and S = 1/2 for the symbol,
///
///   T_CW = 2/3 (sum over bonds of X_from X_to trace(M) / 3) / (sum over sites of X).
LinearForm curie_weiss_temperature(const Model& model);

}  // namespace lcse

// Arithmetic in lattice files, such as a*sqrt(3)/2.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace lcse {

/// Gives the value of a parameter.
using ParameterLookup = std::function<double(const std::string& name)>;

/// Evaluates numbers, parameters, pi, + - * / ^, brackets, and sqrt, abs, exp, log, sin, cos, tan and their inverses.
/// Throws InputError, without a place, for bad syntax, an unknown name, or a value past limits::magnitude.
double evaluate_expression(std::string_view text, const ParameterLookup& parameters = {});

}  // namespace lcse

// The picture of an evaluation: a curve in temperature, S(k) along a path, or a map of S(k).
#pragma once

#include "evaluation/evaluation.hpp"
#include "report/plot.hpp"

namespace lcse {

/// "J1 = 6.1, J2 = 14.9", with subscripts.
std::string couplings_label(const Model& model, const Couplings& couplings, std::string_view unit = "");

/// The couplings of an evaluation, with their unit if that is known.
std::string title_of(const Evaluation& evaluation);

/// "T = 15 K", or without the unit if that is not known.
std::string temperature_label(const EvalPoint& point, const EvalRequest& request);

std::string value_label(const EvalRequest& request);

/// In the coordinates in which it was asked for.
std::string wave_vector_label(const EvalPoint& point, const EvalRequest& request);

/// The axis of a path or of a powder's Q, for an evaluation with one frequency at most.
PlotAxis path_axis(const Evaluation& evaluation);

/// Whether the picture is a map of wave vectors, or one of S(k, omega) over a path or over Q.
bool is_colour_map(const Evaluation& evaluation);

/// A map is drawn at one temperature, which `map` counts from 0.
Plot plot_of(const Evaluation& evaluation, std::size_t map = 0);

/// One for each temperature of a map, and a second one for the components of a tensor.
std::vector<Plot> panels_of(const Evaluation& evaluation);

}  // namespace lcse

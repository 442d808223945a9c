// The thresholds of a fit and of its warnings, each with its reason. docs/fitting.md has the method, and
// tools/fit_bench.py measures what a change does. The sizes that belong to one kind of curve are in its file in
// curves/.
//
// A "score" is -2 ln(probability), as chi-squared is. A "step" is the change in a parameter that alters a curve
// markedly: for a coupling, the size of the strongest one.
#pragma once

#include <cstddef>

namespace lcse::thresholds {

// ---- The points

/// Dense points are not independent evidence, so a sweep is averaged into bins of this width in ln T: 16 a decade.
inline constexpr double bin_width = 0.144;
/// No bin is taken to be more precise than this, relative to its value.
inline constexpr double least_noise = 3e-4;
/// A single point is left out if it lies this many errors from its neighbours.
inline constexpr double stray_point = 10;
/// Weights are relative unless equal ones describe the noise better by this score. Relative ones are the safer.
inline constexpr double equal_weights_gain = 6;

// ---- Errors of the data and of the forward model

/// The smooth error of a curve is its usual size times a factor, whose logarithm has this standard deviation.
inline constexpr double systematic_spread = 1.1;
/// A part that grows towards the cold end is usually this many times as large there.
inline constexpr double cold_systematic = 5;
/// The factors that are tried are the powers of 2 from the first of these to the second.
inline constexpr int lowest_systematic_power = -1;
inline constexpr int highest_systematic_power = 6;
/// This fraction of it is not smooth: steps, as when an instrument changes its range.
inline constexpr double rough_fraction = 0.15;
/// Approximants agree more closely than they are right, so their spread counts this many times.
inline constexpr double spread_factor = 3;
/// That holds for a relative spread up to this. Beyond it they disagree openly.
inline constexpr double honest_spread = 0.01;

// ---- The range

/// The score of a point that is not fitted. One that is fitted within its error scores 1 on average.
inline constexpr double unfitted_score = 6;
/// What it costs, beyond that, to leave out cold points which the forward model reaches.
inline constexpr double cut_score = 8;
/// Short-range order grows quickly just above a transition, so the fit stays this factor above one.
inline constexpr double transition_margin = 1.05;
/// A kink is a drop of d ln(value) / d ln T by this much, which lowers chi-squared by that much. Some hundred places
/// are tried.
inline constexpr double least_kink = 0.15;
inline constexpr double kink_gain = 20;
/// Descents use the quick values of the forward model if these are within this fraction of its best ones.
inline constexpr double largest_offset = 0.05;
/// A fit needs this many more points than it has unknowns.
inline constexpr std::size_t spare_points = 2;

// ---- Terms beside the magnet

/// The prior score of a term that about two samples in five have, and of one that one in five has.
inline constexpr double common_term = 1;
inline constexpr double rare_term = 3;
/// A term may also be this many times its usual size, which is as rare again.
inline constexpr double large_term = 5;
/// A term is fitted if it lowers the score by this much: odds of about 3 to 1. Otherwise it only enters the errors.
inline constexpr double clear_gain = 2;
/// No lattice follows a few terms exactly, and its higher terms are mostly far smaller than their priors allow. So this
/// much of Occam's factor is taken back for each.
inline constexpr double lattice_credit = 5;
/// ln g has a prior of this width about its first guess. It matters only where the data say nothing of g.
inline constexpr double g_spread = 0.7;

// ---- The search

/// The random starts are this number times the square of the number of couplings, as far as the work allows.
inline constexpr double starts_factor = 16;
/// The work for a search with one or two couplings, in the measure of Method::cost: about a second. It grows with the
/// square of the number of couplings.
inline constexpr double search_work = 6e8;
/// A fit leaves out much if its lowest temperature is this many times that of the data.
inline constexpr double much_left_out = 8;
/// Two ends of descents are one if no parameter differs by this many steps.
inline constexpr double same_place = 0.05;
/// A minimum is listed if its score is within this of the best. With several files it is half of that, since one fault
/// is less likely to mislead them all.
inline constexpr double listed_excess = 30;
/// Ends that lie further apart than this many steps are listed apart, even if their errors overlap.
inline constexpr double other_place = 0.25;

// ---- Errors

/// A profile of chi-squared starts with at least this many steps. With a slow theory, smaller errors get none.
inline constexpr double linear_error = 0.02;
/// Real faults are more often large than a normal distribution says. With this factor on all errors, the bench has
/// few results beyond three of them.
inline constexpr double heavy_tails = 1.25;
/// A profile is followed to this many standard deviations.
inline constexpr double profile_sigmas = 2;

// ---- Warnings

/// Three standard deviations. A minimum whose score is higher by less fits as well as the best.
inline constexpr double significant = 9;
/// The model does not describe a curve whose smooth error is this many times the usual one.
inline constexpr double poor_fit = 3;
/// The data do not fix a parameter whose error passes this many steps and a third of its value.
inline constexpr double loose_error = 0.1;
/// Data are out of reach if the hottest point that is fitted is less than this times the coldest.
inline constexpr double narrow_range = 1.25;
/// A tail from more than this fraction of the spins is more likely a fault of the model.
inline constexpr double large_tail = 0.05;
/// With fewer terms, the spread of the approximants is no safe guide.
inline constexpr int lowest_safe_order = 6;

}  // namespace lcse::thresholds

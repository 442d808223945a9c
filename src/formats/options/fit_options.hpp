// What is asked of a fit. The flags of `lcse fit` and the keys of a job's `fit:` section both fill this one value.
#pragma once

#include <filesystem>
#include <map>
#include <set>

#include "fit/advice.hpp"
#include "fit/curves/curve.hpp"
#include "fit/settings.hpp"
#include "formats/measurements/measurement.hpp"
#include "formats/options/series_options.hpp"
#include "formats/text/input.hpp"

namespace lcse {

/// The options that each data file can have for itself.
struct DataOptions {
  /// Sets the option of that name. False if there is none such. Throws InputError for a value that makes no sense.
  bool set(std::string_view name, const std::string& value);

  MeasurementOptions reading;
  std::optional<double> t_min;
  double t_max = infinity;
  std::vector<Range> excluded;
  std::optional<Weighting> weighting;
  std::optional<std::string> ion;
  bool free_scale = false;
  std::optional<LatticeHeat> lattice_heat;
  std::string reference;  ///< the name of the file for LatticeHeat::reference
  std::string admixture;  ///< the name of its file
  std::optional<double> admixture_moles;
  std::optional<double> demagnetisation;  ///< N, in SI
  std::optional<double> molar_volume;     ///< cm3 per mole of spins
  std::optional<double> systematic;       ///< relative
};

struct DataFile {
  std::string name;
  DataOptions options;
};

/// The options of the fit as a whole. Parameters go by their names, and energies are in kelvin.
struct FitOptions {
  /// As for DataOptions.
  bool set(std::string_view name, const std::string& value);

  std::vector<std::pair<std::string, Range>> bounds;
  std::vector<std::pair<std::string, double>> fixed;
  std::vector<Assignment> ties;
  std::vector<std::pair<std::string, Vector>> grid;
  bool constant = false;
  bool curie_tail = false;
  bool mean_field = false;
  std::optional<HeatLaw> heat_law;
  std::optional<double> ground_energy;
  std::optional<int> starts;
  SeriesOptions series;
  bool json = false;
  std::optional<std::string> report;
  std::optional<std::string> plot;
  std::optional<std::string> panel;  ///< the letter of the one panel that the plot is to have
  std::optional<std::string> landscape;
  std::optional<std::string> curves;
};

/// It holds the data themselves, so that a results file can finish the fit wherever it is moved.
struct FitRequest {
  /// Sets an option of the fit, or one for all files that are added later. The name is that of the flag, and a flag
  /// without a value has "". Throws InputError for an unknown name or a value that makes no sense.
  void set(const std::string& name, const std::string& value);
  void add_file(const std::string& name);
  /// Sets an option for one of the files alone.
  void set_for(DataFile& file, const std::string& name, const std::string& value);
  /// Fills `contents`.
  void read_files(const std::filesystem::path& folder, const FileReader& read);

  /// Whether both ask for the same fit.
  bool operator==(const FitRequest& other) const { return given == other.given && contents == other.contents; }

  FitOptions options;
  DataOptions for_all;
  std::vector<DataFile> files;
  std::map<std::string, std::string> contents;             ///< the bytes of each file that is named
  std::vector<std::pair<std::string, std::string>> given;  ///< each file and option, in order
  std::string command;                                     ///< that asks for it, for the report
};

/// The flags: all but the names of the data and of the results file. The common ones are added to `common`, and come
/// first.
boost::program_options::options_description fit_options(boost::program_options::options_description common = {});

/// Adds those that say how a file is to be read.
void add_reading_options(boost::program_options::options_description& options);

/// Those of them that one file can have for itself.
boost::program_options::options_description data_options();

/// "; try --a or --b", with the flags for the remedies that the request does not use already; or nothing.
std::string advice_for(const std::vector<Remedy>& remedies, const FitRequest& request);

/// The flag for a remedy, without its dashes.
std::string_view flag_of(Remedy remedy);

}  // namespace lcse

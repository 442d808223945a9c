#include "store/hdf5_file.hpp"

#include <fmt/format.h>
#include <hdf5.h>

#include <bit>
#include <cerrno>
#include <fstream>
#include <memory>
#include <mutex>
#include <set>
#include <system_error>

#include "store/file_errors.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t> && std::endian::native == std::endian::little);

namespace fs = std::filesystem;

constexpr const char* format_name = "lcse results";
constexpr const char* convention =
    "H = sum over bonds of J S_i.S_j, each bond once, J > 0 antiferromagnetic; "
    "series are per site, in powers of beta J";

/// Takes the library for this thread, since most builds of it are not thread-safe, and silences it.
std::unique_lock<std::recursive_mutex> enter_library() {
  static std::recursive_mutex mutex;
  std::unique_lock lock(mutex);
  H5dont_atexit();  // its clean-up crashes on a file that a full disk kept from closing
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  return lock;
}

/// The innermost cause of the library's last error.
std::string library_complaint() {
  std::string complaint;
  const auto keep = [](unsigned /*depth*/, const H5E_error2_t* error, void* text) -> herr_t {
    if (error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_DOWNWARD, keep, &complaint);
  return complaint;
}

template <class Status>
Status readable(Status status, const fs::path& path) {
  if (status < 0) throw_damaged(path, library_complaint());
  return status;
}

template <class Status>
Status written(Status status) {
  if (status < 0) throw std::system_error(errno != 0 ? errno : EIO, std::generic_category());
  return status;
}

hid_t file_access() {
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
  H5Pset_fapl_sec2(access);
  H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);  // the first format with checksums on its metadata
#if H5_VERSION_GE(1, 10, 7) && !(H5_VERS_MINOR == 12 && H5_VERS_RELEASE == 0)
  H5Pset_file_locking(access, false, true);
#endif
  return access;
}

hid_t type_of(const Dataset& dataset) {
  if (dataset.element == Element::byte) return H5Tcopy(H5T_STD_U8LE);
  if (dataset.element == Element::real) return H5Tcopy(H5T_IEEE_F64LE);
  if (dataset.element == Element::integer) return H5Tcopy(dataset.width == 4 ? H5T_STD_I32LE : H5T_STD_I64LE);
  const hid_t type = H5Tcopy(H5T_C_S1);
  H5Tset_size(type, dataset.width);
  H5Tset_strpad(type, H5T_STR_NULLPAD);
  H5Tset_cset(type, H5T_CSET_UTF8);
  return type;
}

Element element_of(hid_t type) {
  if (H5Tget_class(type) == H5T_STRING) return Element::text;
  if (H5Tget_class(type) == H5T_FLOAT) return Element::real;
  return H5Tget_size(type) == 1 ? Element::byte : Element::integer;
}

void write_attribute(hid_t object, const char* name, hid_t type, const void* value) {
  const Hdf5Handle space(H5Screate(H5S_SCALAR));
  const Hdf5Handle attribute(written(H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT)));
  written(H5Awrite(attribute, type, value));
}

void write_text_attribute(hid_t object, const char* name, const char* text) {
  write_attribute(object, name, Hdf5Handle(type_of(Dataset::of_text(text))), text);
}

/// An attribute that is one integer of 64 bits.
std::uint64_t read_attribute(hid_t object, const char* name, const fs::path& path) {
  const Hdf5Handle attribute(readable(H5Aopen(object, name, H5P_DEFAULT), path));
  if (H5Sget_simple_extent_npoints(Hdf5Handle(H5Aget_space(attribute))) != 1) throw_damaged(path, name);
  std::uint64_t value = 0;
  readable(H5Aread(attribute, H5T_NATIVE_UINT64, &value), path);
  return value;
}

bool is_row_of_bytes(const Dataset& kind) { return kind.element == Element::byte && kind.shape.size() == 1; }

/// Selects a piece of a row in `space`, and returns the space of that piece alone.
hid_t select_piece(hid_t space, hsize_t start, hsize_t length) {
  H5Sselect_hyperslab(space, H5S_SELECT_SET, &start, nullptr, &length, nullptr);
  return H5Screate_simple(1, &length, nullptr);
}

void write_dataset(hid_t file, const std::string& name, const Stream& stream) {
  const std::vector<hsize_t> shape(stream.kind.shape.begin(), stream.kind.shape.end());
  const Hdf5Handle space(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
  const Hdf5Handle type(type_of(stream.kind));
  const Hdf5Handle links(H5Pcreate(H5P_LINK_CREATE));
  H5Pset_create_intermediate_group(links, 1);
  Hdf5Handle stored(written(H5Dcreate2(file, name.c_str(), type, space, links, H5P_DEFAULT, H5P_DEFAULT)));
  std::uint64_t sum = 0;
  if (is_row_of_bytes(stream.kind)) {
    hsize_t start = 0;
    const auto write = [&](std::string_view piece) {
      if (piece.empty()) return;
      const Hdf5Handle source(select_piece(space, start, piece.size()));
      written(H5Dwrite(stored, type, source, space, H5P_DEFAULT, piece.data()));
      start += piece.size();
    };
    sum = checksum([&](const TakePiece& take) { stream.send(take); }, write);
  } else {
    const std::string bytes = stream.whole().bytes;
    if (!bytes.empty()) written(H5Dwrite(stored, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data()));
    sum = checksum(bytes);
  }
  write_attribute(stored, "xxh3", H5T_STD_U64LE, &sum);
  written(H5Dclose(stored.release()));
}

void send_dataset(hid_t stored, const Dataset& kind, const fs::path& path, const TakePiece& take) {
  const Hdf5Handle type(readable(H5Dget_type(stored), path));
  const Hdf5Handle space(readable(H5Dget_space(stored), path));
  const hsize_t size = kind.width * readable(H5Sget_simple_extent_npoints(space), path);
  std::string piece;
  for (hsize_t start = 0; start < size; start += piece.size()) {
    if (is_row_of_bytes(kind)) {
      piece.resize(std::min<hsize_t>(size - start, Stream::piece_bytes));
      const Hdf5Handle target(select_piece(space, start, piece.size()));
      readable(H5Dread(stored, type, target, space, H5P_DEFAULT, piece.data()), path);
    } else {
      piece.resize(size);
      readable(H5Dread(stored, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, piece.data()), path);
    }
    take(piece);
  }
}

hid_t open_for_reading(const fs::path& path) {
  std::error_code ignored;
  if (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored)) {
    throw InputError(fmt::format("{}: not a regular file; name a results file (.h5)", path.string()));
  }
  std::ifstream stream(path, std::ios::binary);
  if (!stream) {
    throw InputError(fmt::format("{}: cannot read: {}; name a results file written by 'lcse run'", path.string(),
                                 std::generic_category().message(errno)));
  }
  std::string signature(8, '\0');
  if (!stream.read(signature.data(), 8) || signature != "\x89HDF\r\n\x1a\n") {
    throw InputError(fmt::format(
        "{}: not an lcse results file, or one that is truncated or damaged at its start; it was left as it is. Name "
        "another file, or move this one away",
        path.string()));
  }
  const auto lock = enter_library();
  const Hdf5Handle access(file_access());
  H5Pset_libver_bounds(access, H5F_LIBVER_EARLIEST, H5F_LIBVER_LATEST);
  return readable(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access), path);
}

bool exists(hid_t file, const std::string& name, const fs::path& path) {
  const std::size_t slash = name.rfind('/');
  if (slash != std::string::npos && !exists(file, name.substr(0, slash), path)) return false;
  return readable(H5Lexists(file, name.c_str(), H5P_DEFAULT), path) > 0;
}

}  // namespace

Hdf5Handle::~Hdf5Handle() {
  if (id_ < 0) return;
  const auto lock = enter_library();
  H5Idec_ref(id_);
}

Hdf5Reader::Hdf5Reader(const fs::path& path) : path_(path), file_(open_for_reading(path)) { check_format(); }

void Hdf5Reader::check_format() const {
  const auto lock = enter_library();
  const bool versioned = readable(H5Aexists(file_, "format_version"), path_) > 0;
  const std::uint64_t version = versioned ? read_attribute(file_, "format_version", path_) : 0;
  if (version > format_version) {
    throw InputError(fmt::format(
        "{}: written by a newer release of lcse (format version {}; this one reads {}); upgrade lcse to use it",
        path_.string(), version, format_version));
  }
  if (version == 0 || !exists(file_, "model", path_)) {
    throw InputError(fmt::format("{}: an HDF5 file, but not an lcse results file; name another", path_.string()));
  }
}

std::vector<std::string> Hdf5Reader::list(const std::string& group) const {
  const auto lock = enter_library();
  const std::string start = group.empty() ? "." : group.substr(0, group.size() - 1);
  if (!group.empty() && !exists(file_, start, path_)) return {};
  std::set<std::string> links;
  const auto add = [](hid_t /*group*/, const char* name, const H5L_info_t* /*info*/, void* names) -> herr_t {
    static_cast<std::set<std::string>*>(names)->insert(name);
    return 0;
  };
  readable(H5Lvisit_by_name(file_, start.c_str(), H5_INDEX_NAME, H5_ITER_NATIVE, add, &links, H5P_DEFAULT), path_);
  std::vector<std::string> names;
  for (const std::string& link : links) {
    const auto member = links.lower_bound(link + '/');
    if (member == links.end() || !member->starts_with(link + '/')) names.push_back(group + link);
  }
  return names;
}

std::optional<Stream> Hdf5Reader::open(const std::string& name) const {
  const auto lock = enter_library();
  if (!exists(file_, name, path_)) return std::nullopt;
  const auto stored = std::make_shared<Hdf5Handle>(readable(H5Dopen2(file_, name.c_str(), H5P_DEFAULT), path_));
  const Hdf5Handle type(readable(H5Dget_type(*stored), path_));
  const Hdf5Handle space(readable(H5Dget_space(*stored), path_));
  std::vector<hsize_t> shape(readable(H5Sget_simple_extent_ndims(space), path_));
  H5Sget_simple_extent_dims(space, shape.data(), nullptr);
  const Dataset kind{element_of(type), H5Tget_size(type), {shape.begin(), shape.end()}, {}};
  const auto send = [this, name, stored, kind](const TakePiece& take) {
    const auto sending = enter_library();
    const std::uint64_t expected = read_attribute(*stored, "xxh3", path_);
    if (checksum([&](const TakePiece& add) { send_dataset(*stored, kind, path_, add); }, take) != expected) {
      throw_damaged(path_, fmt::format("/{} is corrupt: wrong checksum", name));
    }
  };
  return Stream{kind, {send}};
}

int Hdf5Reader::descriptor() const {
  const auto lock = enter_library();
  void* handle = nullptr;
  readable(H5Fget_vfd_handle(file_, H5P_DEFAULT, &handle), path_);
  return *static_cast<int*>(handle);
}

std::uint64_t Hdf5Reader::end() const {
  const auto lock = enter_library();
  haddr_t address = 0;
  readable(H5Fget_eoa(file_, &address), path_);
  return address;
}

void write_hdf5(const fs::path& path, const std::vector<std::string>& names,
                const std::function<Stream(const std::string&)>& open) {
  const auto lock = enter_library();
  const Hdf5Handle access(file_access());
  H5Pset_sieve_buf_size(access, 0);  // so that a full disk shows in H5Dwrite, and not while closing
  Hdf5Handle file(written(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access)));
  write_text_attribute(file, "format", format_name);
  write_text_attribute(file, "convention", convention);
  write_attribute(file, "format_version", H5T_STD_I32LE, &format_version);
  for (const std::string& name : names) write_dataset(file, name, open(name));
  written(H5Fclose(file.release()));
}

}  // namespace lcse

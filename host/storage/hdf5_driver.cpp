#include "host/storage/hdf5_driver.hpp"

#include <hdf5.h>
#if H5_VERSION_GE(1, 13, 0)
#include <H5FDdevelop.h>
#endif

#include <algorithm>
#include <limits>
#include <new>

namespace highfill {
namespace {

struct OpenFile {
  H5FD_t of_library;  // must come first
  Hdf5Storage* storage;
};

Hdf5Storage& storage_of(H5FD_t const* file) { return *reinterpret_cast<OpenFile const*>(file)->storage; }

/// No exception may pass through the library. Returns whether the work was done.
template <class Work>
bool guarded(Hdf5Storage& storage, Work const& work) {
  try {
    if (!storage.failure) work();
  } catch (...) {
    storage.failure = std::current_exception();
  }
  return !storage.failure;
}

H5FD_class_t driver_class() {
  H5FD_class_t driver{};
#if H5_VERSION_GE(1, 13, 2)
  driver.version = H5FD_CLASS_VERSION;
  driver.value = 511;  // from the range for private use
#endif
  driver.name = "highfill";
  driver.maxaddr = std::numeric_limits<std::int64_t>::max();
  driver.fc_degree = H5F_CLOSE_WEAK;
  driver.fapl_size = sizeof(void*);
  driver.open = [](char const* /*name*/, unsigned /*flags*/, hid_t access, haddr_t /*most*/) {
    auto* const storage = *static_cast<Hdf5Storage* const*>(H5Pget_driver_info(access));
    return reinterpret_cast<H5FD_t*>(new (std::nothrow) OpenFile{{}, storage});
  };
  driver.close = [](H5FD_t* file) {
    delete reinterpret_cast<OpenFile*>(file);
    return 0;
  };
  driver.query = [](H5FD_t const* /*file*/, unsigned long* features) {
    *features = H5FD_FEAT_AGGREGATE_METADATA | H5FD_FEAT_ACCUMULATE_METADATA | H5FD_FEAT_AGGREGATE_SMALLDATA;
    return 0;
  };
  driver.get_eoa = [](H5FD_t const* file, H5FD_mem_t /*kind*/) -> haddr_t { return storage_of(file).allocated; };
  driver.set_eoa = [](H5FD_t* file, H5FD_mem_t /*kind*/, haddr_t end) {
    storage_of(file).allocated = end;
    return 0;
  };
  driver.get_eof = [](H5FD_t const* file, H5FD_mem_t /*kind*/) {
    haddr_t size = 0;
    guarded(storage_of(file), [&] { size = storage_of(file).file.size(); });
    return size;
  };
  driver.read = [](H5FD_t* file, H5FD_mem_t /*kind*/, hid_t /*transfer*/, haddr_t at, std::size_t bytes, void* data) {
    return guarded(storage_of(file), [&] { storage_of(file).file.read(at, data, bytes); }) ? 0 : -1;
  };
  driver.write = [](H5FD_t* file, H5FD_mem_t /*kind*/, hid_t /*transfer*/, haddr_t at, std::size_t bytes,
                    void const* data) {
    Hdf5Storage& storage = storage_of(file);
    if (!storage.closing) guarded(storage, [&] { storage.file.write(at, data, bytes); });
    return 0;
  };
  H5FD_mem_t const free_lists[] = H5FD_FLMAP_DICHOTOMY;
  std::copy(std::begin(free_lists), std::end(free_lists), driver.fl_map);
  return driver;
}

}  // namespace

int use_storage(std::int64_t access, Hdf5Storage& storage) {
  static H5FD_class_t const driver = driver_class();
  static hid_t const id = H5FDregister(&driver);
  Hdf5Storage* const info = &storage;
  return H5Pset_driver(access, id, &info);
}

}  // namespace highfill

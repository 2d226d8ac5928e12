#pragma once

#include <hdf5.h>

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <stdexcept>
#include <utility>

namespace weft::h5 {

/// A call into the library failed, or a file does not hold what it should. The message names no file.
struct Failure : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Call before anything else, on each thread: it keeps the library off the terminal and from loading plug-ins.
void start();

/// Throws a Failure with the library's own account of its last error.
[[noreturn]] void throw_last_error();

/// Passes on the result of a library call, unless it is negative.
template <class Result>
Result checked(Result result) {
    if (result < 0) throw_last_error();
    return result;
}

/// Owns an identifier of any kind.
class Handle {
public:
    explicit Handle(hid_t id) : id_(checked(id)) {}
    Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
    Handle& operator=(Handle&&) = delete;
    ~Handle() {
        if (id_ != H5I_INVALID_HID) H5Idec_ref(id_);
    }

    operator hid_t() const { return id_; }

private:
    hid_t id_;
};

struct Field {
    const char* name;
    std::size_t offset;
    hid_t type;
};

Handle record_type(std::size_t size, std::initializer_list<Field> fields);
/// One byte, whose values count from 0 in the order of the names.
Handle enum_type(std::initializer_list<const char*> names);
/// UTF-8 padded with zeros. Text of variable length is avoided because HDF5 keeps it without a checksum.
Handle text_type(std::size_t bytes);

inline hid_t number_type(std::int32_t) { return H5T_NATIVE_INT32; }
inline hid_t number_type(std::uint64_t) { return H5T_NATIVE_UINT64; }
inline hid_t number_type(double) { return H5T_NATIVE_DOUBLE; }

}  // namespace weft::h5

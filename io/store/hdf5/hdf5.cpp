#include "io/store/hdf5/hdf5.h"

#include <string>

namespace weft::h5 {

void start() {
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    H5PLset_loading_state(0);
}

void throw_last_error() {
    std::string cause = "the HDF5 library failed";
    const auto keep_innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
        if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
        return 0;
    };
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &cause);
    throw Failure(cause);
}

Handle record_type(std::size_t size, std::initializer_list<Field> fields) {
    Handle type(H5Tcreate(H5T_COMPOUND, size));
    for (const Field& field : fields) checked(H5Tinsert(type, field.name, field.offset, field.type));
    return type;
}

Handle enum_type(std::initializer_list<const char*> names) {
    Handle type(H5Tenum_create(H5T_NATIVE_UINT8));
    std::uint8_t value = 0;
    for (const char* name : names) {
        checked(H5Tenum_insert(type, name, &value));
        ++value;
    }
    return type;
}

Handle text_type(std::size_t bytes) {
    Handle type(H5Tcopy(H5T_C_S1));
    checked(H5Tset_size(type, bytes));
    checked(H5Tset_cset(type, H5T_CSET_UTF8));
    checked(H5Tset_strpad(type, H5T_STR_NULLPAD));
    return type;
}

}  // namespace weft::h5

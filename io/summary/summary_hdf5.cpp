#include <utility>

#include "io/error.h"
#include "io/store/hdf5/hdf5_reading.h"
#include "io/store/hdf5/hdf5_writing.h"
#include "io/summary/summary.h"

namespace weft::batch {
namespace {

constexpr std::string_view summary_format = "weft summary 1";

template <class Value>
void fill_column(std::vector<JobRow>& rows, Value JobRow::*member, std::vector<Value> values) {
    if (values.size() != rows.size()) throw h5::Failure("its columns differ in length");
    for (std::size_t k = 0; k < rows.size(); ++k) rows[k].*member = std::move(values[k]);
}

}  // namespace

std::string format_summary_hdf5(std::span<const JobRow> rows) {
    return h5::build_file([&](hid_t file) {
        h5::write_text(file, "format", summary_format);
        for (const SummaryColumn& column : summary_columns) {
            if (column.text) {
                std::vector<std::string_view> texts;
                for (const JobRow& row : rows) texts.emplace_back(row.*column.text);
                h5::write_texts(file, column.name, texts);
            } else {
                std::vector<double> figures;
                for (const JobRow& row : rows) figures.push_back(row.*column.number);
                h5::write_table(file, column.name, H5T_NATIVE_DOUBLE, figures);
            }
        }
    });
}

std::vector<JobRow> read_summary_hdf5(const std::filesystem::path& path) {
    try {
        h5::start();
        const h5::Handle file = h5::open_file(path);
        if (h5::read_text(file, "format") != summary_format) throw h5::Failure("it is of another format");
        const std::size_t count = h5::Table(file, "unrouted").rows<double>(H5T_NATIVE_DOUBLE).size();
        if (count > most_jobs) throw h5::Failure("it has more rows than a batch may have jobs");
        std::vector<JobRow> rows(count);
        for (const SummaryColumn& column : summary_columns) {
            // As in a CSV file, a column of remarks may be missing.
            if (column.text == &JobRow::warnings && h5::checked(H5Lexists(file, column.name, H5P_DEFAULT)) == 0)
                continue;
            const h5::Table table(file, column.name);
            if (column.text)
                fill_column(rows, column.text, table.texts());
            else
                fill_column(rows, column.number, table.rows<double>(H5T_NATIVE_DOUBLE));
        }
        return rows;
    } catch (const h5::Failure& failure) {
        throw InputError(path.string(), std::string("cannot be read as a batch's summary: ") + failure.what());
    }
}

}  // namespace weft::batch

// Packs XML parts into a workbook, for the tests and the fuzzer.
#pragma once

#include <zip.h>

#include <cstdio>
#include <map>
#include <string>

namespace lcse::test {

/// A zip archive of these files.
inline std::string zipped(const std::map<std::string, std::string>& files, bool compressed = true) {
  zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  for (const auto& [name, bytes] : files) {
    const zip_int64_t index =
        zip_file_add(archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
    zip_set_file_compression(archive, index, compressed ? ZIP_CM_DEFLATE : ZIP_CM_STORE, compressed ? 1 : 0);
  }
  zip_close(archive);
  zip_source_open(buffer);
  zip_source_seek(buffer, 0, SEEK_END);
  std::string bytes(zip_source_tell(buffer), '\0');
  zip_source_seek(buffer, 0, SEEK_SET);
  zip_source_read(buffer, bytes.data(), bytes.size());
  zip_source_close(buffer);
  zip_source_free(buffer);
  return bytes;
}

/// The parts of a workbook. `sheets` lists <sheet> elements, whose r:id is a for the first sheet and b for the second.
inline std::map<std::string, std::string> workbook_parts(const std::string& sheets, const std::string& strings,
                                                         const std::string& first_rows, const std::string& second_rows,
                                                         const std::string& after_rows = "") {
  const auto sheet = [&](const std::string& rows) {
    return "<worksheet><sheetData>" + rows + "</sheetData>" + after_rows + "</worksheet>";
  };
  return {{"xl/workbook.xml", "<workbook><sheets>" + sheets + "</sheets></workbook>"},
          {"xl/_rels/workbook.xml.rels",
           "<Relationships><Relationship Id='a' Target='worksheets/2.xml'/><Relationship Id='b' Target='/xl/1.xml'/>"
           "<Relationship Id='c' Type='x/sharedStrings' Target='strings.xml'/></Relationships>"},
          {"xl/strings.xml", "<sst>" + strings + "</sst>"},
          {"xl/worksheets/2.xml", sheet(first_rows)},
          {"xl/1.xml", sheet(second_rows)}};
}

}  // namespace lcse::test

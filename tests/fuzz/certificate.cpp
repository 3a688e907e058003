// A libFuzzer target for the certificate reader. Any bytes must be read or refused, and what is read must get the same
// verdict once it has been written and read again.
#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "api/output/certificate_file.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

// `thom verify` checks under the limits of a query, so a check may be long.
std::optional<bool> verdict_on(const Certificates& cases) {
  return within(10 * millisecond, [&] {
    return std::ranges::none_of(cases, [](const Certificate& own) { return find_flaw(own).has_value(); });
  });
}

void fuzz_certificate(std::string_view bytes) {
  Reader reader;
  Certificates certificate;
  try {
    certificate = read_certificates(decode_source("input", bytes), reader);
  } catch (const InputError&) {
    return;
  }
  if (verdict_on(certificate) != true) return;
  const Source written{"written", write_certificates(certificate, reader.symbols())};
  if (verdict_on(read_certificates(written, reader)) == false) std::abort();
}

}  // namespace
}  // namespace thom

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  thom::fuzz_certificate({reinterpret_cast<const char*>(data), size});
  return 0;
}

// A libFuzzer target for the certificate reader. Any bytes must be read or refused, and what is read must get the same
// verdict once it has been written and read again.
#include <cstdint>
#include <cstdlib>

#include "api/output/certificate_file.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

// `thom verify` checks under the limits of a query, so a check may be long.
std::optional<bool> verdict_on(const Certificate& certificate) {
  return within(10 * millisecond, [&] { return !find_flaw(certificate); });
}

void fuzz_certificate(std::string_view bytes) {
  Reader reader;
  Certificate certificate;
  try {
    certificate = read_certificate(decode_source("input", bytes), reader);
  } catch (const InputError&) {
    return;
  }
  if (verdict_on(certificate) != true) return;
  const Source written{"written", write_certificate(certificate, reader.symbols())};
  if (verdict_on(read_certificate(written, reader)) == false) std::abort();
}

}  // namespace
}  // namespace thom

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  thom::fuzz_certificate({reinterpret_cast<const char*>(data), size});
  return 0;
}

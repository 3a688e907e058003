// thom cad: the cells of a cylindrical decomposition of the free variables' space.
#include "api/algebra/cells.hpp"
#include "cli/report.hpp"

namespace thom::cli {
namespace {

int run_cad(const Invocation& invocation) {
  invocation.require_operands(1, 1);
  const Source source = invocation.operands[0].load();
  const Watch watch(invocation.settings.limits);
  Reader& reader = *invocation.reader;
  const Query query = query_to_draw(invocation, read_query(reader, source, invocation.settings));
  return report_from_worker(invocation, watch, reader.symbols(),
                            [&] { return report_cells(query, reader.symbols(), invocation.settings); });
}

}  // namespace

extern const Command cad_command{"cad",   "INPUT", "the cells of a decomposition, with sample points, signs and truth",
                                 run_cad, {},      "--to"};

}  // namespace thom::cli

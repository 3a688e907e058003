// CSDP's easy interface prints its progress and reads a file of settings from the working directory, so this calls
// the solver below it. CSDP counts from 1.
#include "tarski/certificate/semidefinite.hpp"

#include <csdp/declarations.h>
#include <dlfcn.h>
#include <sys/mman.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <deque>
#include <new>
#include <numeric>
#include <string_view>
#include <utility>

#include "runtime/effort.hpp"

namespace thom {
namespace {

struct Library {
  decltype(&sdp) solve = nullptr;
  decltype(&makefill) make_fill = nullptr;
  decltype(&sort_entries) sort = nullptr;
};

// OpenBLAS, on which CSDP may stand, maps a buffer at its first call, and tries for ever if that is refused.
void require_room_for_blas(void* handle) {
  if (dlsym(handle, "openblas_get_config") == nullptr) return;
  constexpr std::size_t bytes = std::size_t{160} << 20U;  // the buffer has 128 MB
  void* const room = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (room == MAP_FAILED) throw std::bad_alloc();
  munmap(room, bytes);
}

// Null if it is not installed.
void* load_library(const char* name) {
  void* const handle = dlopen(name, RTLD_NOW | RTLD_LOCAL);
  const std::string_view cause = handle == nullptr ? dlerror() : "";
  for (const char* sign : {"failed to map", "cannot map", "allocate"}) {
    if (cause.find(sign) != std::string_view::npos) throw std::bad_alloc();
  }
  return handle;
}

const Library& library() {
  static const Library loaded = [] {
    setenv("OPENBLAS_NUM_THREADS", "1", 1);  // each of its threads would take a buffer too
    void* handle = load_library("libsdp.so.0");
    if (handle == nullptr) handle = load_library("libsdp.so");
    if (handle == nullptr) return Library();
    require_room_for_blas(handle);
    return Library{reinterpret_cast<decltype(&sdp)>(dlsym(handle, "sdp")),
                   reinterpret_cast<decltype(&makefill)>(dlsym(handle, "makefill")),
                   reinterpret_cast<decltype(&sort_entries)>(dlsym(handle, "sort_entries"))};
  }();
  return loaded;
}

constexpr paramstruc settings{.axtol = 1e-10,
                              .atytol = 1e-10,
                              .objtol = 1e-11,
                              .pinftol = 1e8,
                              .dinftol = 1e8,
                              .maxiter = 80,
                              .minstepfrac = 0.9,
                              .maxstepfrac = 0.97,
                              .minstepp = 1e-8,
                              .minstepd = 1e-8,
                              .usexzgap = 1,
                              .tweakgap = 0,
                              .affine = 0,
                              .perturbobj = 0,
                              .fastmode = 0};

// Owns all that CSDP's structures point to.
class Workspace {
 public:
  explicit Workspace(const SemidefiniteProgram& program)
      : sizes_(program.block_sizes), constraints_(program.equations.size() + 1), by_block_(sizes_.size() + 1) {
    // Backwards, since the lists grow at their heads.
    for (std::size_t k = program.equations.size(); k > 0; --k) {
      const std::vector<SemidefiniteProgram::Entry>& entries = program.equations[k - 1].entries;
      for (std::size_t end = entries.size(), start = end; end > 0; end = start) {
        while (start > 0 && entries[start - 1].block == entries[end - 1].block) --start;
        add_block(k, {entries.begin() + static_cast<long>(start), entries.begin() + static_cast<long>(end)});
      }
    }
  }

  double* vector(std::size_t length) { return numbers_.emplace_back(length + 1).data(); }

  blockmatrix matrix(double diagonal = 0, blockcat category = MATRIX) {
    std::vector<blockrec>& blocks = matrices_.emplace_back(1);
    for (const std::size_t size : sizes_) {
      blocks.push_back({{vector(size * size)}, category, static_cast<int>(size)});
      for (std::size_t i = 0; i < size; ++i) blocks.back().data.vec[i * (size + 1)] = diagonal;
    }
    return {static_cast<int>(sizes_.size()), blocks.data()};
  }
  blockmatrix packed_matrix() { return matrix(0, PACKEDMATRIX); }

  constraintmatrix* constraints() { return constraints_.data(); }
  sparseblock** by_block() { return by_block_.data(); }

 private:
  void add_block(std::size_t equation, const std::vector<SemidefiniteProgram::Entry>& entries) {
    const std::size_t count = entries.size(), number = entries[0].block + 1, size = sizes_[number - 1];
    sparseblock& block = blocks_.emplace_back();
    block.entries = vector(count);
    block.iindices = indices_.emplace_back(count + 1).data();
    block.jindices = indices_.emplace_back(count + 1).data();
    for (std::size_t i = 0; i < count; ++i) {
      block.entries[i + 1] = entries[i].value;
      block.iindices[i + 1] = static_cast<int>(entries[i].row + 1);
      block.jindices[i + 1] = static_cast<int>(entries[i].column + 1);
    }
    block.numentries = static_cast<int>(count);
    block.blocknum = static_cast<int>(number);
    block.blocksize = static_cast<int>(size);
    block.constraintnum = static_cast<int>(equation);
    block.issparse = count <= 5 || constraints_.size() * count * count <= size * size * size / 8 ? 1 : 0;
    block.next = std::exchange(constraints_[equation].blocks, &block);
    block.nextbyblock = std::exchange(by_block_[number], &block);
  }

  std::vector<std::size_t> sizes_;
  std::vector<constraintmatrix> constraints_;
  std::vector<sparseblock*> by_block_;
  std::deque<sparseblock> blocks_;
  std::deque<std::vector<double>> numbers_;
  std::deque<std::vector<int>> indices_;
  std::deque<std::vector<blockrec>> matrices_;
};

void release(constraintmatrix fill) {
  while (sparseblock* block = fill.blocks) {
    fill.blocks = block->next;
    std::free(block->entries);
    std::free(block->iindices);
    std::free(block->jindices);
    std::free(block);
  }
}

}  // namespace

bool has_semidefinite_solver() { return library().solve && library().make_fill && library().sort; }

std::optional<std::vector<std::vector<std::vector<double>>>> maximise(const SemidefiniteProgram& program) {
  const std::vector<std::size_t>& sizes = program.block_sizes;
  const auto order = static_cast<int>(std::reduce(sizes.begin(), sizes.end()));
  const auto count = static_cast<int>(program.equations.size());
  charge_estimate(1e5 + 4 * std::pow(count, 3) + 10 * count * std::pow(order, 2));

  Workspace space(program);
  const blockmatrix objective = space.matrix(), primal = space.matrix(10), scratch = space.matrix();
  for (const auto& [block, row, column, value] : program.objective) {
    double* const entries = objective.blocks[block + 1].data.vec;
    entries[row * sizes[block] + column] = entries[column * sizes[block] + row] = value;
  }
  const auto vector = [&] { return space.vector(std::max(order, count)); };
  double* const values = vector();
  for (int k = 0; k < count; ++k) values[k + 1] = program.equations[k].value;

  constraintmatrix fill{};
  library().make_fill(count, objective, space.constraints(), &fill, scratch, 0);
  library().sort(count, objective, space.constraints());
  double primal_value = 0, dual_value = 0;
  const int status =
      library().solve(order, count, objective, values, 0, space.constraints(), space.by_block(), fill, primal, vector(),
                      space.matrix(10), space.packed_matrix(), space.packed_matrix(), &primal_value, &dual_value,
                      scratch, space.matrix(), space.matrix(), vector(), vector(), vector(), vector(), vector(),
                      vector(), vector(), vector(), vector(), space.packed_matrix(), vector(), space.packed_matrix(),
                      space.matrix(), space.vector((count + 1) * (count + 1)), vector(), space.matrix(), space.matrix(),
                      vector(), vector(), vector(), 0, settings);
  release(fill);
  constexpr int primal_infeasible = 1, dual_infeasible = 2;
  if (status == primal_infeasible || status == dual_infeasible) return std::nullopt;

  std::vector<std::vector<std::vector<double>>> result(sizes.size());
  for (std::size_t b = 0; b < sizes.size(); ++b) {
    const double* row = primal.blocks[b + 1].data.vec;
    if (!std::all_of(row, row + sizes[b] * sizes[b], [](double entry) { return std::abs(entry) < 1e6; })) {
      return std::nullopt;
    }
    for (std::size_t i = 0; i < sizes[b]; ++i, row += sizes[b]) result[b].emplace_back(row, row + sizes[b]);
  }
  return result;
}

}  // namespace thom

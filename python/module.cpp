// thom._native: the library's requests, for the Python package around it.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <future>

#include "api/request.hpp"

namespace thom::python {
namespace {

namespace py = pybind11;

// Opening the database costs more than a look-up, so the last one used stays open.
class Caches {
 public:
  std::shared_ptr<Cache> at(const std::string& path) {
    if (!last_ || path != path_) last_ = std::make_shared<Cache>(path);
    path_ = path;
    return last_;
  }

  // A fork by Python must inherit neither an open database nor another thread's turn.
  void before_fork() {
    turn_.emplace();
    if (last_) last_->close();
  }
  void after_fork() { turn_.reset(); }

 private:
  std::string path_;
  std::shared_ptr<Cache> last_;
  std::optional<Turn> turn_;
};

// Python runs its signal handlers only when this thread lets it, so the task goes to another.
void run_interruptibly(const std::function<void()>& task, std::atomic<bool>& cancel, const py::object& should_stop) {
  constexpr std::chrono::milliseconds patience(20);
  std::future<void> running = std::async(std::launch::async, task);
  const auto has_finished = [&] {
    const py::gil_scoped_release release;
    return running.wait_for(patience) == std::future_status::ready;
  };
  try {
    while (!has_finished()) {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      if (!should_stop.is_none() && should_stop().cast<bool>()) cancel = true;
    }
  } catch (const py::error_already_set&) {
    cancel = true;
    while (!has_finished()) continue;
    throw;
  }
  running.get();
}

// `recall` only looks in the cache; `compute` never does, and gives a row for someone else's.
enum class Mode { answer, recall, compute };

using Reply = std::pair<std::optional<Result>, std::optional<QueryRow>>;

Reply ask(Request request, Mode mode, Cache& cache, const py::object& should_stop) {
  std::atomic<bool> cancel = false;
  request.options.cancel = &cancel;
  Reply reply;
  const auto treat = [&](Job& job) -> std::optional<Answer> {
    if (mode == Mode::answer) return job.run(cache);
    if (mode == Mode::recall) return job.recall(cache);
    Answer answer = job.compute_in_worker();
    if (request.options.cache) reply.second = job.row_for(answer);
    return answer;
  };
  run_interruptibly([&] { reply.first = serve(request, treat); }, cancel, should_stop);
  return reply;
}

std::vector<std::string> store(const QueryRow& row, Cache& cache) {
  std::vector<std::string> warnings;
  const py::gil_scoped_release release;
  const Turn turn;
  cache.store(row, [&](std::string_view warning) { warnings.emplace_back(warning); });
  return warnings;
}

void bind_values(py::module_& module) {
  py::enum_<Mode>(module, "Mode")
      .value("answer", Mode::answer)
      .value("recall", Mode::recall)
      .value("compute", Mode::compute);

  py::class_<Options>(module, "Options")
      .def(py::init<>())
      .def_readwrite("syntax", &Options::from)
      .def_readwrite("assume", &Options::assume)
      .def_readwrite("engine", &Options::engine)
      .def_readwrite("projection", &Options::projection)
      .def_readwrite("order", &Options::order)
      .def_readwrite("timeout", &Options::timeout)
      .def_readwrite("memory", &Options::memory)
      .def_readwrite("jobs", &Options::jobs)
      .def_readwrite("cache", &Options::cache);

  py::class_<Result>(module, "Result")
      .def_readonly("json", &Result::json)
      .def_readonly("latex", &Result::latex)
      .def_readonly("sympy", &Result::sympy)
      .def_readonly("warnings", &Result::warnings);

  const auto to_tuple = [](const QueryRow& row) {
    return py::make_tuple(row.key, row.result, row.command, row.query, row.answer, row.engine, row.seconds, row.version,
                          row.checksum);
  };
  const auto from_tuple = [](const py::tuple& parts) {
    const auto text = [&](int at) { return parts[at].cast<std::string>(); };
    return QueryRow{0,       text(0), text(1), text(2), text(3), text(4), text(5), parts[6].cast<double>(),
                    text(7), "",      "",      0,       text(8)};
  };
  py::class_<QueryRow>(module, "Row").def(py::pickle(to_tuple, from_tuple));
}

// Each Error becomes the class of thom.errors that stands at the place of its cause.
void translate(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param): pybind11's signature
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const py::tuple classes = py::module_::import("thom.errors").attr("BY_CAUSE");
    PyErr_SetString(classes[static_cast<int>(error.cause())].ptr(), error.what());
  }
}

void bind(py::module_& module) {
  bind_values(module);
  py::register_local_exception_translator(translate);
  const auto caches = std::make_shared<Caches>();
  module.def("version", version);
  module.def("database_path", [](const std::string& named) { return py::bytes(database_path(named)); });
  module.def("before_fork", [=] { caches->before_fork(); });
  module.def("after_fork", [=] { caches->after_fork(); });
  module.def("store", [=](const QueryRow& row, const std::string& path) { return store(row, *caches->at(path)); });
  module.def("ask", [=](const std::string& command, const std::string& input, const std::string& other,
                        const std::vector<std::string>& parameters, const Options& options, Mode mode,
                        const std::string& path, const py::object& should_stop) {
    const auto kind = static_cast<Question::Kind>(choice_of(command, question_words, "the command"));
    return ask({kind, input, other, parameters, options}, mode, *caches->at(path), should_stop);
  });
}

}  // namespace
}  // namespace thom::python

PYBIND11_MODULE(_native, module) { thom::python::bind(module); }

// thom._native: the library's requests, for the Python package around it.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <sys/eventfd.h>

#include <thread>

#include "api/request.hpp"
#include "api/system/descriptor.hpp"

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

  void close() {
    const Turn turn;
    if (last_) last_->close();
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

struct Reply {
  std::optional<Result> result;
  std::optional<QueryRow> row;
  std::vector<std::string> warnings;
};

// Work on a thread of its own, which never touches the interpreter. Python waits until the descriptor can be read.
class Task {
 public:
  using Body = std::function<Reply(const std::atomic<bool>& cancel)>;

  explicit Task(Body body) : shared_(std::make_shared<Shared>()) {
    if (fileno() < 0) throw Error(Error::Cause::fault, "cannot start a query: " + system_error_text());
    auto work = [shared = shared_, body = std::move(body)]() mutable {
      try {
        shared->reply = body(shared->cancel);
      } catch (...) {
        shared->error = current_error();
      }
      body = nullptr;  // it may be the last to hold a cache
      shared->has_ended = true;
      eventfd_write(shared->ended.number(), 1);
    };
    try {
      std::thread(std::move(work)).detach();
    } catch (...) {
      throw current_error();
    }
  }
  ~Task() { cancel(); }
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;

  int fileno() const { return shared_->ended.number(); }
  void cancel() { shared_->cancel = true; }

  Reply reply() const {
    if (!shared_->has_ended) throw Error(Error::Cause::fault, "internal error: the query has not ended");
    if (shared_->error) throw Error(*shared_->error);
    return shared_->reply;
  }

 private:
  struct Shared {
    Descriptor ended{eventfd(0, EFD_CLOEXEC)};
    std::atomic<bool> cancel = false, has_ended = false;
    Reply reply;
    std::optional<Error> error;
  };
  std::shared_ptr<Shared> shared_;
};

// `recall` only looks in the cache; `compute` never does, and gives a row for someone else's.
enum class Mode { answer, recall, compute };

Reply ask(const Request& request, Mode mode, Cache& cache) {
  Reply reply;
  reply.result = serve(request, [&](Job& job) -> std::optional<Answer> {
    if (mode == Mode::answer) return job.run(cache);
    if (mode == Mode::recall) return job.recall(cache);
    Answer answer = job.compute_in_worker();
    if (request.options.cache) reply.row = job.row_for(answer);
    return answer;
  });
  if (reply.result) reply.warnings = reply.result->warnings;
  return reply;
}

Reply store(const QueryRow& row, const Limits& limits, Cache& cache) {
  Reply reply;
  const Turn turn;
  cache.store(row, limits, [&](std::string_view warning) { reply.warnings.emplace_back(warning); });
  return reply;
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
      .def_readwrite("cache", &Options::cache)
      .def_readwrite("generic", &Options::generic);

  py::class_<Result>(module, "Result")
      .def_readonly("json", &Result::json)
      .def_readonly("latex", &Result::latex)
      .def_readonly("sympy", &Result::sympy);

  py::class_<Reply>(module, "Reply")
      .def_readonly("result", &Reply::result)
      .def_property_readonly("row", [](const Reply& reply) { return reply.row; })
      .def_readonly("warnings", &Reply::warnings);

  py::class_<Task>(module, "Task").def("fileno", &Task::fileno).def("cancel", &Task::cancel).def("reply", &Task::reply);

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
  module.def("close_cache", [=] { caches->close(); });
  module.def("store", [=](const QueryRow& row, const Options& options, const std::string& path) {
    return std::make_unique<Task>(
        [row, seconds = options.timeout, cache = caches->at(path)](const std::atomic<bool>& cancel) {
          return store(row, {.seconds = seconds, .cancel = &cancel}, *cache);
        });
  });
  module.def("ask", [=](const std::string& command, const std::string& input, const std::string& other,
                        const std::vector<std::string>& variables, const Options& options, std::pair<int, int> portion,
                        Mode mode, const std::string& path) {
    const auto kind = static_cast<Question::Kind>(choice_of(command, question_words, "the command"));
    return std::make_unique<Task>([=, cache = caches->at(path)](const std::atomic<bool>& cancel) {
      Request request{kind, input, other, variables, options, portion.first, portion.second};
      request.options.cancel = &cancel;
      return ask(request, mode, *cache);
    });
  });
}

}  // namespace
}  // namespace thom::python

PYBIND11_MODULE(_native, module) { thom::python::bind(module); }

#include "api/errors.hpp"

#include <new>
#include <system_error>

#include "lang/source.hpp"
#include "tarski/eliminate.hpp"

namespace thom {

Error current_error() {
  using Cause = Error::Cause;
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const InputError& error) {
    return bad_input(error.render());
  } catch (const EngineNotApplicable& error) {
    return bad_input(error.what());
  } catch (const std::bad_alloc&) {
    return out_of_memory();
  } catch (const std::length_error& error) {
    return {Cause::memout, error.what()};
  } catch (const std::system_error& error) {
    // A thread that cannot get its stack is reported as the second.
    const bool for_memory =
        error.code() == std::errc::not_enough_memory || error.code() == std::errc::resource_unavailable_try_again;
    return for_memory ? out_of_memory() : Error(Cause::fault, error.what());
  } catch (const std::exception& error) {
    return {Cause::fault, std::string("internal error: ") + error.what()};
  } catch (...) {
    return {Cause::fault, "internal error"};
  }
}

}  // namespace thom

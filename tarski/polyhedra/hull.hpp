// The cone that some rays span, by its facets and equations, kept up as rays are added: the double description method
// (Motzkin, Raiffa, Thompson and Thrall 1953; Fukuda and Prodon 1996).
#pragma once

#include <cstdint>

#include "tarski/polyhedra/vectors.hpp"

namespace thom::polyhedra {

class Hull {
 public:
  struct Facet {
    Vector form;                      // not negative on the cone
    std::vector<std::uint64_t> rays;  // a bit for each added ray on which it is zero
    bool is_confirmed = false;        // for the caller; a new facet starts without it
  };

  // The origin alone.
  explicit Hull(std::size_t dimension);

  void add(const Vector& ray);

  // A basis of the forms that vanish on the cone.
  const std::vector<Vector>& equations() const { return equations_; }
  std::vector<Facet>& facets() { return facets_; }  // older ones first
  std::size_t ray_count() const { return ray_count_; }

 private:
  bool raise_dimension(const Vector& ray);
  std::vector<std::size_t> neighbours_of(std::size_t facet, const std::vector<Integer>& values) const;
  void record_incidence(Facet& facet) const;

  std::size_t dimension_, ray_count_ = 0;
  std::vector<Vector> equations_;
  std::vector<Facet> facets_;
};

}  // namespace thom::polyhedra

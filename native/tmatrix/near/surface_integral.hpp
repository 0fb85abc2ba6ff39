// The scattered field anywhere outside a body, from the fields on its surface (Stratton and Chu 1939):
//   E = ∮ [i (n×h) G + (n×E) × ∇′G + (n·E) ∇′G] dS′,   G = exp(iR)/4πR.
// Unlike the outgoing series, this holds inside the circumscribing sphere too.
#pragma once

#include <deque>

#include "special/gauss_legendre.hpp"
#include "tmatrix/near/azimuth_rules.hpp"
#include "tmatrix/near/inside_field.hpp"

namespace scatterwave {

// Panels of the meridian are halved until each is far from the point for its length, and are kept for the next
// point. One thread uses it at a time.
class SurfaceIntegral {
 public:
  // Errors of quadrature are about exp(−demand).
  SurfaceIntegral(const Meridian& meridian, const InsideField& inside, int basePanels, double demand);

  // Sets each part of the field at a point that is not on the surface.
  void evaluate(double rho, double z, ModalField* parts);

 private:
  // Times the ring's share of the area.
  struct Currents {
    ModalField electric, magnetic;  // n×h and n×E
    Complex<Pack> charge;           // n·E, outside
  };
  struct Panel {
    double from, to;
    std::vector<MeridianPoint> rings;
    double length = 0;
    Table<Currents> currents{};  // [ring][part], once the panel has been used
    int halves = -1;             // the first of its two halves, once it has been split
  };

  void addPanel(double from, double to);
  void fillCurrents(Panel& panel);
  void visit(int index, double rho, double z, ModalField* parts);
  void addRing(const MeridianPoint& ring, const Currents* currents, double rho, double z, ModalField* parts);

  const Meridian& meridian_;
  const InsideField& inside_;
  int basePanels_;
  QuadratureRule<double> rule_;
  AzimuthRules azimuth_;
  std::deque<Panel> panels_;
  std::vector<std::array<Complex<Pack>, 2>> kernels_;  // G and G′/R at each azimuth
};

}  // namespace scatterwave

// Times Open CASCADE's refit of one curve by arc length.
//
// Usage: occt_refit RUNS < CURVE
// CURVE: the degree, the point count, all knots, then x y z for each point, then the weights.
// Output: the result's sampled fluctuation as a fraction, then the nanoseconds of each run.
#include <Approx_CurvilinearParameter.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Standard_Failure.hxx>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <iostream>
#include <map>
#include <string>
#include <vector>

namespace {

// Open CASCADE takes a tolerance of position, not of feed. These settings bring its feed near 0.1 %.
constexpr double kToleranceMm = 1e-5;
constexpr int kMaxDegree = 9;
constexpr int kMaxSegments = 2000;

constexpr int kSamples = 100000;
constexpr double kLengthToleranceMm = 1e-9;

template <typename T>
T next() {
  T value;
  if (!(std::cin >> value)) throw Standard_Failure("the curve on standard input is incomplete");
  return value;
}

Handle(Geom_BSplineCurve) readCurve() {
  const int degree = next<int>();
  const int pointCount = next<int>();
  std::map<double, int> multiplicityOf;
  for (int i = 0; i <= pointCount + degree; i++) multiplicityOf[next<double>()]++;

  TColStd_Array1OfReal knots(1, static_cast<int>(multiplicityOf.size()));
  TColStd_Array1OfInteger multiplicities(1, knots.Upper());
  int index = 1;
  for (const auto& [knot, multiplicity] : multiplicityOf) {
    knots(index) = knot;
    multiplicities(index++) = multiplicity;
  }
  TColgp_Array1OfPnt points(1, pointCount);
  for (gp_Pnt& point : points) {
    for (int axis = 1; axis <= 3; axis++) point.SetCoord(axis, next<double>());
  }
  TColStd_Array1OfReal weights(1, pointCount);
  for (double& weight : weights) weight = next<double>();
  return new Geom_BSplineCurve(points, weights, knots, multiplicities, degree);
}

double fluctuation(const Geom_BSplineCurve& refit, double lengthMm) {
  const double range = refit.LastParameter() - refit.FirstParameter();
  double largest = 0;
  for (int sample = 0; sample <= kSamples; sample++) {
    gp_Pnt point;
    gp_Vec velocity;
    refit.D1(refit.FirstParameter() + range * sample / kSamples, point, velocity);
    largest = std::max(largest, std::abs(velocity.Magnitude() * range / lengthMm - 1));
  }
  return largest;
}

}  // namespace

int main(int count, char** arguments) try {
  if (count != 2) throw Standard_Failure("usage: occt_refit RUNS < CURVE");
  const Handle(GeomAdaptor_Curve) curve = new GeomAdaptor_Curve(readCurve());
  Handle(Geom_BSplineCurve) refit;
  std::vector<std::chrono::nanoseconds> times;
  for (int run = std::stoi(arguments[1]); run > 0; run--) {
    const auto start = std::chrono::steady_clock::now();
    refit = Approx_CurvilinearParameter(curve, kToleranceMm, GeomAbs_C2, kMaxDegree, kMaxSegments).Curve3d();
    times.push_back(std::chrono::steady_clock::now() - start);
  }
  if (refit.IsNull()) throw Standard_Failure("it gave no curve");
  std::cout << fluctuation(*refit, GCPnts_AbscissaPoint::Length(*curve, kLengthToleranceMm));
  for (const auto time : times) std::cout << ' ' << time.count();
  std::cout << '\n';
} catch (const Standard_Failure& failure) {
  std::cerr << failure.GetMessageString() << '\n';
  return 1;
}

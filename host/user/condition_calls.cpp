#include "host/user/condition_calls.hpp"

#include <cmath>

#include "host/user/routines.hpp"
#include "host/user/utilities.hpp"
#include "mesh/vectors.hpp"

namespace highfill {

double call_dload(UserLoad load, Clock const& clock, int element, int point, Vector<double> const& position) {
  double time[2] = {clock.step_time + clock.dt, clock.total_time + clock.dt};
  Point place = point_of(position);
  int step = clock.step, increment = clock.increment, one = 1;
  call(user_routines().dload, &load.magnitude, &step, &increment, time, &element, &point, &one, &one, place.data(),
       &load.type, load.surface.data(), load.surface.size());
  if (!std::isfinite(load.magnitude)) stop_with("DLOAD returns a load that is not a finite number (NaN)");
  return load.magnitude;
}

double call_disp(double value, Clock const& clock, int node, int direction, Point position) {
  double values[3] = {value}, time[3] = {clock.step_time + clock.dt, clock.total_time + clock.dt, clock.dt};
  int step = clock.step, increment = clock.increment, element = 0, dof = direction + 1;
  call(user_routines().disp, values, &step, &increment, time, &node, &element, &dof, position.data());
  if (!std::isfinite(values[0])) stop_with("DISP returns a value that is not a finite number (NaN)");
  return values[0];
}

}  // namespace highfill

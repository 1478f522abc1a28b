// What mpirun or srun says of this process. It is known without starting MPI, which takes a third of a second.
#pragma once

namespace highfill {

struct Launch {
  bool launched = false;  // by an MPI launcher
  bool alone = true;      // as far as it says
  int rank = 0;
  int local_rank = 0;  // among those on this machine
};

Launch this_launch();

}  // namespace highfill

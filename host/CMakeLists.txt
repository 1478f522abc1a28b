highfill_library(highfill_model
  SOURCES
    model/amplitude.cpp
    model/initial_state.cpp
    model/material.cpp
    model/model.cpp
    model/nodal_fields.cpp
    model/orientation.cpp
    model/output_request.cpp
    model/strength.cpp
    support/csv_table.cpp
    support/find_file.cpp
    support/machine.cpp
    support/output_file.cpp
    support/signals.cpp
    support/text.cpp
    support/text_file.cpp
  LINKS highfill_materials highfill_mesh fmt::fmt)

highfill_library(highfill_deck
  SOURCES
    deck/amplitude_cards.cpp
    deck/assembly.cpp
    deck/boundary_cards.cpp
    deck/card.cpp
    deck/cone_cards.cpp
    deck/constraint_cards.cpp
    deck/creep_cards.cpp
    deck/diagnostics.cpp
    deck/distributed_loads.cpp
    deck/expression.cpp
    deck/generation.cpp
    deck/infinite_elements.cpp
    deck/initial_cards.cpp
    deck/keywords.cpp
    deck/line_source.cpp
    deck/load_cards.cpp
    deck/material_cards.cpp
    deck/material_data.cpp
    deck/material_draft.cpp
    deck/material_file.cpp
    deck/mesh_lines.cpp
    deck/names.cpp
    deck/outlines.cpp
    deck/output_cards.cpp
    deck/parameters.cpp
    deck/placing.cpp
    deck/plane_mesh.cpp
    deck/plasticity_cards.cpp
    deck/procedure_cards.cpp
    deck/read_deck.cpp
    deck/reading.cpp
    deck/scan.cpp
    deck/section_cards.cpp
    deck/set_cards.cpp
    deck/spelling.cpp
    deck/start_check.cpp
    deck/step_cards.cpp
    deck/triaxial_fit.cpp
    deck/units.cpp
    deck/user_cards.cpp
    deck/validate.cpp
    deck/write_deck.cpp
  LINKS highfill_user)

highfill_library(highfill_storage
  SOURCES
    storage/binary_file.cpp
    storage/checksum.cpp
    storage/hdf5_driver.cpp
    storage/hdf5_file.cpp
    storage/journalled_file.cpp
  LINKS highfill_model
  USES HDF5::HDF5)
target_include_directories(highfill_storage SYSTEM PRIVATE ${HIGHFILL_XXHASH_DIR})

highfill_library(highfill_user
  SOURCES
    user/arguments.cpp
    user/compile.cpp
    user/condition_calls.cpp
    user/intel_fortran.cpp
    user/job.cpp
    user/material_calls.cpp
    user/point_calls.cpp
    user/point_law.cpp
    user/point_starts.cpp
    user/point_variables.cpp
    user/routines.cpp
    user/staging.cpp
    user/utilities.cpp
  LINKS highfill_storage
  USES Eigen3::Eigen Threads::Threads ${CMAKE_DL_LIBS})
foreach(name aba_param.inc vaba_param.inc omi_for_c.h)
  file(READ ${PROJECT_SOURCE_DIR}/include/highfill/abaqus/${name} ${name})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/highfill/abaqus/${name})
endforeach()
configure_file(user/abaqus_includes.hpp.in generated/abaqus_includes.hpp @ONLY)
target_include_directories(highfill_user PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

highfill_library(highfill_parallel
  SOURCES
    parallel/division.cpp
    parallel/launch.cpp
    parallel/parcel.cpp
    parallel/part.cpp
    parallel/ranks.cpp
    parallel/subdomain.cpp
    parallel/workload.cpp
  LINKS highfill_model)
if(HIGHFILL_MPI)
  target_sources(highfill_parallel PRIVATE parallel/messages_mpi.cpp)
  target_link_libraries(highfill_parallel PRIVATE MPI::MPI_C)
else()
  target_sources(highfill_parallel PRIVATE parallel/messages_alone.cpp)
endif()

# The part of the solver that needs no Kokkos, and so no device compiler.
highfill_library(highfill_planning
  SOURCES
    planning/archive.cpp
    planning/coarse_space.cpp
    planning/coarse_stiffness.cpp
    planning/elastic_energy.cpp
    planning/elimination.cpp
    planning/face_loads.cpp
    planning/factor_search.cpp
    planning/far_field.cpp
    planning/gathered_results.cpp
    planning/increments.cpp
    planning/layout.cpp
    planning/memory.cpp
    planning/presence.cpp
    planning/timetable.cpp
    planning/watch.cpp
  LINKS highfill_parallel highfill_user
  USES Eigen3::Eigen)

highfill_library(highfill_solver
  SOURCES
    solver/analysis.cpp
    solver/body.cpp
    solver/body_archive.cpp
    solver/coarse_motions.cpp
    solver/conjugate_steps.cpp
    solver/constraints.cpp
    solver/device_materials.cpp
    solver/device_shapes.cpp
    solver/doubts.cpp
    solver/dynamic_step.cpp
    solver/exchange.cpp
    solver/field_variables.cpp
    solver/follower_loads.cpp
    solver/host_motion.cpp
    solver/inertia.cpp
    solver/loading.cpp
    solver/norms.cpp
    solver/recorder.cpp
    solver/rehearsal.cpp
    solver/relaxation.cpp
    solver/relaxation_collapse.cpp
    solver/relaxation_descent.cpp
    solver/results.cpp
    solver/rigid_motion.cpp
    solver/runtime.cpp
    solver/savepoint.cpp
    solver/static_step.cpp
    solver/step_context.cpp
    solver/strength_reduction.cpp
    solver/supports.cpp
    solver/user_loads.cpp
  LINKS highfill_planning
  USES highfill_kernels)

highfill_library(highfill_output
  SOURCES
    output/chart.cpp
    output/console.cpp
    output/folder.cpp
    output/frames.cpp
    output/history.cpp
    output/site_guide.cpp
    output/summary.cpp
  LINKS highfill_storage
  USES Threads::Threads spdlog::spdlog nlohmann_json::nlohmann_json)

highfill_library(highfill_checkpoint
  SOURCES
    checkpoint/checkpoint_file.cpp
    checkpoint/fingerprint.cpp
    checkpoint/run_record.cpp
  LINKS highfill_output)

highfill_library(highfill_point
  SOURCES
    point/conditions.cpp
    point/driver.cpp
    point/legs.cpp
    point/matching.cpp
    point/plot.cpp
    point/readings.cpp
  LINKS highfill_output highfill_user
  USES Eigen3::Eigen)

highfill_library(highfill_layered
  SOURCES
    layered/estimate.cpp
    layered/ground.cpp
    layered/layer_stiffness.cpp
    layered/lining.cpp
    layered/perturbation.cpp
    layered/problem.cpp
    layered/series.cpp
    layered/soil_law.cpp
    layered/strain_grid.cpp
    layered/trust.cpp
  LINKS highfill_model highfill_terrain
  USES Eigen3::Eigen Threads::Threads)
# Its matrices are large, so it has Eigen's vector code, under a name that keeps that apart from the rest.
target_compile_options(highfill_layered PRIVATE -UEIGEN_DONT_VECTORIZE -DEigen=VectorEigen
  $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized -Wno-uninitialized>)

highfill_library(highfill_report
  SOURCES
    report/canvas.cpp
    report/layered_page.cpp
    report/layered_tables.cpp
    report/page.cpp
    report/pictures.cpp
    report/report.cpp
    report/run_sections.cpp
    report/site_findings.cpp
    report/site_sections.cpp
    report/site_tables.cpp
    report/stored_run.cpp
  LINKS highfill_layered highfill_output nlohmann_json::nlohmann_json
  USES PNG::PNG)

highfill_library(highfill_site
  SOURCES
    site/layered_deck.cpp
    site/layered_file.cpp
    site/layered_mesh.cpp
    site/site.cpp
    site/site_file.cpp
    site/site_parts.cpp
    site/terrain_deck.cpp
    site/terrain_file.cpp
    site/terrain_guide.cpp
    site/terrain_site.cpp
    site/toml_keys.cpp
    site/valley_site.cpp
  LINKS highfill_deck highfill_layered highfill_output highfill_terrain
  USES tomlplusplus::tomlplusplus)

highfill_library(highfill_run
  SOURCES
    run/run.cpp
    run/run_files.cpp
    run/run_observer.cpp
  LINKS highfill_checkpoint highfill_deck highfill_report highfill_solver)

# Objects, so that the program and the shared library both get all of them.
add_library(highfill_commands OBJECT
    bench/cube_decks.cpp
    cli/bench.cpp
    cli/check.cpp
    cli/command_line.cpp
    cli/embankment.cpp
    cli/invocation.cpp
    cli/layered.cpp
    cli/point.cpp
    cli/processor_check.cpp
    cli/report.cpp
    cli/run.cpp
    cli/start.cpp)
target_include_directories(highfill_commands PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(highfill_commands PUBLIC highfill_point highfill_run highfill_site PRIVATE CLI11::CLI11)

if(HIGHFILL_LIBRARY)
  add_library(highfill_shared SHARED
    library/job.cpp
    library/job_results.cpp
    library/point_test.cpp)
  target_include_directories(highfill_shared PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_compile_features(highfill_shared PUBLIC cxx_std_17)
  target_compile_options(highfill_shared PRIVATE $<$<CONFIG:Release>:-O1>)
  target_link_libraries(highfill_shared PRIVATE highfill_commands)
  # So that its Kokkos cannot meet that of a program which uses it.
  target_link_options(highfill_shared PRIVATE LINKER:--exclude-libs,ALL)
  set_target_properties(highfill_shared PROPERTIES OUTPUT_NAME highfill EXPORT_NAME highfill
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

# Where there are two builds of the library, the program goes through it, and the loader chooses.
add_executable(highfill cli/main.cpp)
if(HIGHFILL_AVX512_LIBRARY)
  target_link_libraries(highfill PRIVATE highfill_options highfill_shared)
else()
  target_link_libraries(highfill PRIVATE highfill_commands)
endif()
set_target_properties(highfill PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Runs spend little time in these, and they build in half the time.
foreach(target highfill_checkpoint highfill_commands highfill_point highfill_report highfill_run highfill_site)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

if(HIGHFILL_CUDA)
  highfill_use_nvcc(highfill_solver COMPILE)
  highfill_use_nvcc(highfill LINK)
  highfill_add_cpu_program(highfill)
endif()

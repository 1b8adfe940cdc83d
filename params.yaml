# The settings of `make figures`: a key for each study, passed to its notebook by papermill.
# A notebook's own defaults are smaller, for exploring.

scheduler: null # or a Dask scheduler's address. It changes no result, so no stage depends on it.

savings_sweep:
  instances: null # all 27
  repeats: 3
  solver_iterations: 50000
  populations: [5, 10, 20, 30, 50, 100, 200]
  population_repeats: 10
  seed: 0

stable_marriage:
  sizes: [50, 55, 60, 65, 70, 75, 80, 85, 90, 95, 100]
  sessions: 30
  spread: 2
  fleet: random
  other_spreads: [1, 4]
  annealing_steps: [10, 30, 100, 300, 1000, 10000, 200000]
  solver_iterations: 70000
  placement_iterations: 70000
  seed: 0

clustered_savings:
  draws: 50
  solver_iterations: 100000
  timing_sizes: [246, 500, 1000, 2000, 5000]
  timing_repeats: 1
  fleet_draws: 1
  fleet_iterations: 150000
  seed: 0

migrating_birds:
  flocks:
    25: { birds: 525, iterations: 2000, ils: 25 }
    50: { birds: 525, iterations: 2000, ils: 25 }
    75: { birds: 1025, iterations: 5000, ils: 25 }
    100: { birds: 1025, iterations: 5000, ils: 25 }
  letters: abcde
  repeats: 10
  variant_letters: ab
  variant_repeats: 1
  detour: 1.3
  road_matrix: null # or a matrix file of road km between the villages; add it to the stage's deps
  solver_iterations: 500000
  proof_branches: 100
  bound_rounds: { 50: 3, 75: 1, 100: 1 }
  seed: 0

local_search:
  instances: null # all 27
  slacks: [1.05]
  malang_days: 10
  repeats: 5
  reading_repeats: 1
  solver_iterations: 50000
  seed: 0

comparison:
  augerat: null # all 27
  cordeau: null # all 11 without a longest shift
  solver_iterations: 200000
  seed: 0

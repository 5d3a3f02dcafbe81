"""The numbers that steer the search, each with its reason.

None of them changes a verdict, only which plans are tried. They were set by trial on the cases of the
benchmark, so run `make bench ARGS=planner` after changing one.
"""

# Effort, as a share of a search method's whole budget.
FOLLOW_UP = 0.02  # enough to adapt a plan that is known
GLANCE = 0.1  # enough to show roughly what a plan looks like
SCAN = 0.3  # enough to tell whether a number of positions can work
FULL = 1.0

# Choosing between plans.
LABOUR_TIE = 1.1  # plans within this factor of the least labour tie, and the most even wins
WORTH_A_MOVE_DU = 0.005  # a smaller gain in DU does not earn another position
WORTH_A_MOVE_WATER = 0.01  # nor does a smaller share of the water or the cost saved
DU_TIE = 0.001  # part circles that are this near in DU are as even as full ones, and spill less
OVERRUN_SHORTFALL = 2  # a timetable that does not fit ranks below any that only misses a figure
BREACH_SHORTFALL = 0.01  # of two plans that miss by as much, the one that breaks fewer limits wins

# Finding the fewest positions that work.
SMALL_BOUND = 8  # positions; with a lower bound above this, discs that only just touch never do ...
LARGE_FIELD_START = 1.5  # ... so the search starts at this multiple of the bound
STRIDE_DIVISOR = 5  # each failure adds a fifth more positions
BISECTION_DIVISOR = 25  # the count is narrowed to a 25th of itself, since counts so close plan alike
STALLED_TRIES = 3  # the search gives up when this many counts in a row ...
STALLED_SHORTFALL = 0.95  # ... have not cut the shortfall to this share of the least before them
MOST_TIMES_BOUND = 6  # nor does it go beyond this multiple of the bound, plus as many positions
EVEN_ENOUGH_DU = 0.7  # a plan this even that is too dry on average lacks time, not positions
HOPELESS_DU = 0.3  # a plan still this uneven ...
HOPELESS_TIMES_BOUND = 2.5  # ... at this multiple of the bound has ground that the pipe cannot reach

# Trying more positions than the fewest that work.
LABOUR_STEP = 0.09  # a share more positions each time, small enough to stay within a tie
LABOUR_STEPS = 3
QUALITY_STEP = 0.15  # for the other goals, which may want many more
QUALITY_STEPS = 10
FRUITLESS_STEPS = 2  # in a row that earn nothing, after which no more are tried

# Searching harder.
NEAR_MISS = 0.3  # a shortfall that a longer search might close
BETWEEN_TRIES = 3  # counts tried between two strides, when the best plan misses by half of that
FEW_OPTIONS = 2  # numbers of sprinklers; the best so many are searched in full
MOST_TO_DEEPEN = 24  # positions; full searches of larger plans cost too much for the one move saved
MOST_TO_SHOW = 80  # positions of a plan that is known to fail, and is made only to be looked at

# What the objective asks for. Weights are against a unit of DU or of efficiency.
MOST_EFFICIENCY = 0.9  # no real layout does better, so asking for more would only distort the search
DU_WEIGHT_FOR_LEAST_WATER = 0.02  # only to break ties
WATER_WEIGHT = 0.03  # water is worth a little even when only evenness is asked for ...
WATER_WEIGHT_WHEN_PULSED = 0.2  # ... and more when each pulse of it costs two visits

# Giving a layout its run times.
SHORTEST_RUN = 15  # minutes, unless the average run is shorter still
SHORTEST_RUN_SHARE = 0.25  # of the average run, so that no position is a token
HOPELESS_CYCLES = 20  # run times that would fill this many cycles are not worth refining
TOWARDS_LEAST_WATER = (0.1, 0.25, 0.5, 0.75, 1)  # blends of the search's times and the least-water ones
FROM_LEAST_WATER = (1, 0.75, 0.5, 0.25, 0)  # the same, when least water is the goal

# Keeping to a routine.
USUAL_STEP = 15  # minutes: the quarter hour
ROUTINE_WATER = 0.05  # the share more water that round times and equal sets are worth
ROUTINE_DU = 0.001  # and the DU that they may cost
ROUNDING_SCALES = (1, 1.01, 1.02, 1.03, 1.04)  # of the run times, before each goes to its nearest step

# Numbers of sprinklers for `sprinklers = "auto"`.
SPRINKLER_SPACINGS = (1.3, 1.0, 0.75, 0.55)  # of the throw, from barely overlapping to dense
FEW_SPRINKLERS = 6  # up to so many, every number is tried, and each may slide along the pipe
RUN_ON_GAIN = 3  # running on makes sets unequal, so it counts only if it gives this many times the time

# Proofs.
RATE_MARGIN = 1.01  # a lateral's peak rate is measured on a coarse grid, so a proof leaves this in hand
USEFUL_THROW = 0.85  # of the throw; the rim beyond gets too little to count on
WELL_WATERED = 0.5  # of the throw; a hose is advised that brings the pipe this near to all ground

# The planner's grid.
FINEST_STEPS = 15  # to a throw: 1.25 m for a 19 m sprinkler
COARSEST_STEPS = 4  # with fewer, a dry gap can fall between the points
MOST_PAIRS = 60_000  # of heads and points, beyond which the grid is coarsened

# The objective. Penalties are soft, so that a search can pass through layouts that break a limit.
TIME_RATIO = 2.0  # no run is more than this from the average, so that none is a token
SAFETY = 1.01  # rounding to the tape and the minute costs about this
DU_MARGIN = 0.003  # likewise, of DU
SOFTNESS = 0.02  # of the smooth least depth: points within this of the driest share its pull
CLOSEST_OUTLETS = 0.1  # of an even spacing
SHORTEST_ARM = 0.3  # throws; the angle of a shorter pipe is scaled as if it were this long
LOW_DU_PENALTY = 300  # for the square of the DU that is missing
TRESPASS_PENALTY = 60  # for the square of the throws by which a pipe is out of bounds
HOSE_PENALTY = 20  # likewise, by which an inlet is out of reach
HEAD_PENALTY = 10  # likewise, by which a head is off its pin, or too near a dry strip
DRY_MARGIN = 1.02  # throws between a head and a dry strip
HOSE_MARGIN = 0.05  # m kept in hand, since a soft penalty lets the hose stretch a little
DRY_POINTS = 10  # the penalty for dry points is eased on grids of more than its square of cells ...
DRY_POSITIONS = 6  # ... and for more positions than this, or their sum would swamp DU
LEAST_DRY_SCALE = 0.25  # shortfalls are measured against at least this, or a tiny target makes a wall
PROBES_PER_THROW = 4  # points along a pipe that are kept within an outline with dents
MOST_PROBES = 24

# The `auto` method. Work is counted in pairs of a head and a point, not seconds, so that a plan repeats.
WORK = 8.5e7  # for a full search
WITH_A_START = 0.5  # of that, for a small search that begins from a good plan
OVERHEAD = 14_000  # the fixed cost of one evaluation
SCREENING = 45  # evaluations for each start
POLISHING = 160  # evaluations for each finalist
SCREENING_STIFFNESS = 0.5  # of the penalties: loose at first, so that pipes can pass
FINAL_STIFFNESS = 10
FINALISTS = 4  # of a full search; the coarse grid can misjudge the order of the best few
ANY_ANGLE_FINALISTS = 16  # on the fine grid, which alone tells like basins apart
HOPS_PER_POSITION = 4  # from those finalists to neighbouring basins
STARTS_PER_POSITION = 25  # at most, since a small plan has few basins
MANY_POSITIONS = 16  # beyond which rows beat scattered starts
GAP_TRIES = 70  # of a full search of so many, at moving one lateral ...
GAP_DIVISOR = 30  # ... into the driest 30th of the field
SPARE_NOISE = 1.3  # so that it is not always the one with the shortest run that is moved
SAME_COST = 3e-4  # layouts whose costs are this close are likely one layout
OFF_THE_SADDLE = 0.01  # throws; a perfectly symmetric start would have no gradient to follow

# Part circles.
PIN_WITHIN = (0.25, 0.6)  # throws; heads this near the boundary are tried on it
PIN_REACH = 0.9  # throws, within which any one position is tried on it
PIN_ROWS = 3  # numbers of rows that are tried, at each angle, with the outer ones on the boundary
PIN_TRIES = 100  # of pinning or freeing one position, in a full search
PIN_MOVE_CHANCE = 0.4  # that a try moves a position elsewhere instead
PIN_GRIDS = (1.5, 1, 0.65)  # coarseness, for the tries and for polishing; half circles have steeper edges
PIN_STIFFNESS = 3  # of the last penalties
PIN_POLISHING = 500  # evaluations; pins stiffen the problem, so it settles slowly
SPILL_WEIGHTS = (0.3, 0.2, 0.1)  # for the share that lands outside; eased until it costs no DU
# Large plans try these first. They put more heads on the boundary, but may never get as even as full circles.
HEAVY_SPILL_WEIGHTS = (0.6, 0.4, 0.3, 0.25, 0.2, 0.15, 0.1)

# Starting layouts.
ROW_ASPECT = 0.8  # the gap between laterals in a row, over the distance between rows
ROW_FACTORS = (0.85, 1, 1.15)  # of the ideal number of rows
ROW_STYLES = ((0.3, 0.0), (0.3, 0.5), (0.5, 0.0))  # the outer rows' inset, and the stagger, in spacings
SHORT_ROW_BIAS = 0.4  # under a half, so that a short row gets its first lateral early
ANGLE_JITTER = 0.05  # rad, about the angles at which the pipe is known to fit
ZIGZAG_CHANCE = 0.5  # k-means lines centres up, so some starts swing ...
ZIGZAG = 0.5  # ... by up to so many throws
SETTLE_CHANCE = 0.4  # settled starts are good but alike, so most are left rough
SETTLE_ROUNDS = 8
STARTS_FROM_A_PLAN = 3  # ways to add a position to a known plan
SPLIT = 0.2  # throws between the two halves of a position that is split
SHAKE = 0.08  # throws by which every centre of a good layout is moved
JUMP_CHANCE = 0.3  # that one lateral is also put somewhere else altogether

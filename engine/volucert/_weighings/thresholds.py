"""The numbers by which the reader tells one layout from another. No result is calculated from any of them."""

# How far two sizes may differ, as a share.
NEAR = 0.25  # a mass from the volume that it belongs to
STEADY = 0.1  # the deliveries of one series from each other
SOUND = 0.03  # a sound instrument's delivery from its setting
SAME_VESSEL = 0.01  # one empty vessel from weighing to weighing

# Shares of a delivery, or of the nominal volume.
ZERO_SHARE = 0.005  # below it, a weight is the tared balance
TARED = 0.02  # below it, a column of weights is the tared balance
LEAST_SHARE = 1 / 200  # no instrument is set lower, or leaks more
MOST_SHARE = 4  # no instrument delivers more
FAR_BELOW = 0.55  # the next test volume of a standard is about half the last
RANGE_OF_SETTINGS = 12

# Two levels of readings.
LEVEL_GAP = 0.08  # the least gap between them
LEVEL_WIDTH = 1 / 3  # the widest that each is, as a share of that gap

# In last digits, with room for floating-point noise.
HALF_DIGIT = 0.51
LAST_DIGIT = 1.1

# Counts of rows and columns.
LEAST_BLOCK = 3  # fewer readings are no series of their own
LEAST_RUNNING = 4  # fewer readings do not show that they run on
ENOUGH = 6  # from so many on, a match is no chance
FIRST_FEW = 7
SPARSE = 1 / 3  # the share of rows in which a column of means has a figure
SAMPLE = 200  # the rows that show a layout
LONG_SAMPLE = 2000
MOST_RELATED_COLUMNS = 8  # more are surely repeats or channels, and slow to compare
LONGEST_LABEL = 60  # characters

# Answers that are tried on the file before they are suggested.
MOST_ALTERNATIVES = 3
LEAST_TRIALS, MOST_TRIALS = 2, 30
ROWS_TRIED = 100_000  # in all the trials together
MOST_NAMED = 12

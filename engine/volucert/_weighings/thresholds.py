"""The numbers by which the reader tells one layout from another. No result is calculated from any of them."""

# How far two sizes may differ, as a share.
NEAR = 0.25  # a mass from the volume that it belongs to
STEADY = 0.1  # the deliveries of one series from each other
SOUND = 0.03  # a sound instrument's delivery from its setting
SAME_VESSEL = 0.01  # one empty vessel from weighing to weighing
SCALE_READING = 0.05  # a mass from the travel of a burette's scale, or from its level in a stream
CLOSE_SETTINGS = 0.15  # two settings so close need a gap between their masses
CONVERSION = 0.007  # a mass from itself times any Z factor
DRIFT = 1e-4  # Z from one delivery's temperature to the next
FAR, VERY_FAR = 0.5, 0.9  # a footnote's figure from the readings

# Shares of a delivery, or of the nominal volume.
ZERO_SHARE = 0.005  # below it, a weight is the tared balance
TARED = 0.02  # below it, a column of weights is the tared balance
LEAST_SHARE = 1 / 200  # no instrument is set lower, or leaks more
MOST_SHARE = 4  # no instrument delivers more
FAR_BELOW = 0.55  # the next test volume of a standard is about half the last
RANGE_OF_SETTINGS = 12
LEAST_SETTING = 1 / 20
OTHER_SIZE = 1.5  # times as much is another setting, or more than the instrument holds

# Two levels of readings.
LEVEL_GAP = 0.08  # the least gap between them
LEVEL_WIDTH = 1 / 3  # the widest that each is, as a share of that gap
GAP_OF_SETTINGS = 0.6  # the least gap between the masses of two settings, as a share of their difference

# In last digits, with room for floating-point noise.
HALF_DIGIT = 0.51
LAST_DIGIT = 1.1
BEYOND_ROUNDING = 4
WANDER, JUMP = 3.5, 8  # of a weight that stays on the pan, and to the next one

# Shares of the rows.
A_FEW, NEARLY_ALL = 0.2, 0.8
CLEARLY_MORE = 3  # times

# The correlation from which a column was worked out from the masses.
FOLLOWS, FOLLOWS_IN_FEW = 0.9, 0.99

# Counts of rows and columns.
LEAST_BLOCK = 3  # fewer readings are no series of their own
LEAST_RUNNING = 4  # fewer readings do not show that they run on
ENOUGH = 6  # from so many on, a match is no chance
FIRST_FEW = 7
LEAST_COPIED = 5  # fewer equal numbers may be chance
FEW_CELLS = 3  # in a line that is a label, and no row of a table
MOST_HEADING_ROWS = 3
MOST_SCALE_COLUMNS = 4
PRINTOUT_HEADER = 40
SHORT_SAMPLE = 20
SPARSE = 1 / 3  # the share of rows in which a column of means has a figure
SAMPLE = 200  # the rows that show a layout
LONG_SAMPLE = 2000
MOST_RELATED_COLUMNS = 8  # more are surely repeats or channels, and slow to compare

# In characters.
LONGEST_STAGE, LONGEST_SUMMARY, LONGEST_LABEL, LONGEST_LINE = 25, 40, 60, 5000

# Answers that are tried on the file before they are suggested.
MOST_ALTERNATIVES = 3
LEAST_TRIALS, MOST_TRIALS = 2, 30
ROWS_TRIED = 100_000  # in all the trials together
MOST_NAMED = 12
MOST_QUOTED = 500

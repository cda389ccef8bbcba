namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>The times that one sweep visits.</summary>
internal static class TimeMesh
{
    /// <summary>Rannacher's start: this many steps are each taken as two Euler halves.</summary>
    private const int DampedSteps = 2;

    public static bool IsDamped(int step) => step < 2 * DampedSteps;

    /// <summary>
    /// The states from one time to another, earlier or later, landing exactly on each cut between them.
    /// The refinement multiplies the steps between any two cuts exactly, as extrapolation needs.
    /// </summary>
    public static ReadOnlySpan<GapState> Build(
        GapProcess process, double from, double to, double[] cuts, int steps, int refinement, double grading)
    {
        double[] stops = [.. cuts, to];
        Array.Sort(stops);
        if (to < from)
        {
            Array.Reverse(stops);
        }

        var states = GC.AllocateUninitializedArray<GapState>((steps + stops.Length) * refinement + DampedSteps + 1);
        states[0] = process.At(from);
        int taken = 0;
        double reached = 0;
        foreach (double stop in stops)
        {
            double fraction = (stop - from) / (to - from), target = Math.Pow(fraction, 1 / grading);
            if (fraction <= 0 || fraction > 1 || target <= reached)
            {
                continue;
            }

            int count = refinement * Math.Max(1, (int)Math.Round(steps * (target - reached)));
            for (int i = 1; i <= count; i++)
            {
                double time = i == count ? stop : from + (to - from) * Math.Pow(
                    reached + (target - reached) * i / count, grading);
                if (IsDamped(taken))
                {
                    double halfway = (states[taken].Time + time) / 2;
                    states[++taken] = process.At(halfway);
                }

                states[++taken] = process.At(time);
            }

            reached = target;
        }

        return states.AsSpan(0, taken + 1);
    }
}

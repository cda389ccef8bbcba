using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The value of the walls' reward, paid at the first touch, which is not at the start. Time is cut into spells, on each
/// of which one measure keeps the reward mild. At market volatilities there is one.
/// </summary>
internal static class TouchReward
{
    // Limits: on the spells, and on the work after which no further one starts. Each marches from today.
    private const int MostSpells = 4096;
    private const long MostWork = 100_000;

    // Fitted: the reward's slope is monotone, so a few samples find how steep it gets.
    private const int SteepnessSamples = 6;

    /// <summary>Writes the value up to each of some increasing horizons.</summary>
    public static void Solve(Walls walls, ReadOnlySpan<double> horizons, SolverSettings settings, Span<Solution> values)
    {
        using var arena = new Arena();
        values.Clear();
        bool isRolled = walls.Watch.Dates is not null && RollEngine.TrySolve(
            new Timetable(walls, [], horizons.Length, null, new Rewards(1, horizons), arena, settings.Cancellation),
            settings with { Tolerance = settings.Tolerance / horizons.Length },
            arena,
            values);
        for (int i = 0; i < horizons.Length; i++)
        {
            values[i] = !isRolled
                ? ByMarches(walls, horizons[i], settings)
                : values[i] + (i > 0 ? values[i - 1] : default);
        }
    }

    private static Solution ByMarches(Walls walls, double horizon, SolverSettings settings)
    {
        if (Spells(walls, Math.Min(horizon, walls.Watch.To)) is not { } spells)
        {
            return new Solution(0, double.PositiveInfinity);
        }

        settings = settings with { Tolerance = settings.Tolerance / spells.Count, Scheme = QuadratureScheme.Spectral };
        (double first, double second) = TotalError.Goals(settings);
        Solution total = default;
        long work = 0;
        foreach (Spell spell in spells)
        {
            if (work > MostWork)
            {
                return total with { Error = double.PositiveInfinity };
            }

            using var arena = new Arena();
            double scale = Math.Max(walls.Reward(spell.From).Amount, walls.Reward(spell.To).Amount);
            Solution Attempt(double goal)
            {
                var integral =
                    new RewardIntegral(walls, spell, new Plan(settings, goal, scale, spell.Steepness, arena));
                Solution part = integral.Run();
                work += integral.Work;
                return part;
            }

            Solution part = Attempt(first);
            total += part.Error <= settings.Tolerance || second >= first ? part : Attempt(second);
        }

        return total;
    }

    /// <summary>Null if they would be too many.</summary>
    public static List<Spell>? Spells(Walls walls, double horizon)
    {
        List<Spell> spells = [];
        for (double from = 0, to = horizon; spells.Count < MostSpells;)
        {
            double steepness = 0, tilt = walls.Reward(to).Slope;
            for (int i = 0; i < SteepnessSamples; i++)
            {
                double time = from + (to - from) * i / SteepnessSamples;
                steepness =
                    Math.Max(steepness, Math.Abs(walls.Reward(time).Slope - tilt) * Math.Sqrt(walls.VarianceAt(time)));
            }

            if (steepness <= Plan.MostSteepness)
            {
                spells.Add(new Spell(from, to, tilt, steepness));
                if (to == horizon)
                {
                    return spells;
                }

                (from, to) = (to, Math.Min(horizon, to + 2 * (to - from)));
            }
            else if (to - from > Rounding.Finest * horizon)
            {
                to = 0.5 * (from + to);
            }
            else
            {
                break;
            }
        }

        return null;
    }
}

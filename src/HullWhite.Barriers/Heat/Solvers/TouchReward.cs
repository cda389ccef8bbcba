using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The value of the walls' reward, paid at the first touch, which is not at the start. Time is cut into spells, on each
/// of which one measure keeps the reward mild. At market volatilities there is one.
/// </summary>
internal static class TouchReward
{
    /// <summary>A limit on the work after which no further spell starts. Each marches from today.</summary>
    public const long MostWork = 100_000;

    /// <summary>Writes the value up to each of some increasing horizons.</summary>
    public static void Solve(Walls walls, ReadOnlySpan<double> horizons, SolverSettings settings, Span<Solution> values)
    {
        if (walls.Watch.Dates is null)
        {
            for (int i = 0; i < horizons.Length; i++)
            {
                values[i] = ByMarches(walls, horizons[i], settings);
            }

            return;
        }

        using var arena = new Arena();
        settings = settings with { Tolerance = settings.Tolerance / horizons.Length };
        DateEngine.Solve(walls, [], new Rewards(1, horizons), settings, arena, values);
        for (int i = 1; i < horizons.Length; i++)
        {
            values[i] += values[i - 1];
        }
    }

    private static Solution ByMarches(Walls walls, double horizon, SolverSettings settings)
    {
        if (Spell.Cover(walls, horizon, Plan.MostSteepness) is not { } spells)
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
}

using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Values claims and a reward under walls that count only on dates. That is one roll, unless their terms are so steep
/// that they need several measures.
/// </summary>
internal static class DateEngine
{
    // A choice: half of what a roll can take, since a spell's steepness is only sampled.
    private const double SpellSteepness = 0.5 * RollEngine.MostSteepness;

    /// <summary>Writes the value of each channel. The claims come by expiry, and are used up.</summary>
    public static void Solve(
        Walls walls,
        Span<Claim> claims,
        in Rewards rewards,
        SolverSettings settings,
        Arena arena,
        Span<Solution> values)
    {
        var whole = new Timetable(walls, claims, values.Length, null, rewards, arena, settings.Cancellation);
        if (RollEngine.TrySolve(whole, settings, arena, values))
        {
            return;
        }

        List<Func<Arena, Timetable>>? parts = Split(walls, claims, values.Length, rewards, settings, arena);
        settings = settings with { Tolerance = settings.Tolerance / (parts?.Count ?? 1) };
        Span<Solution> some = arena.Cleared<Solution>(values.Length);
        values.Fill(new Solution(0, parts is null ? double.PositiveInfinity : 0));
        foreach (Func<Arena, Timetable> part in parts ?? [])
        {
            Arena inner = arena.Inner();
            Timetable timetable = part(inner);
            if (!RollEngine.TrySolve(timetable, settings, inner, some))
            {
                some.Fill(new Solution(0, double.PositiveInfinity));
            }

            for (int channel = 0; channel < values.Length; channel++)
            {
                values[channel] += some[channel].Untilted(timetable.Walls.Tilt);
            }
        }
    }

    /// <summary>
    /// Makers of timetables whose values add up, each under its own measure: one for each batch of the claims, and for
    /// each spell of the reward. Null if they would be too many.
    /// </summary>
    public static List<Func<Arena, Timetable>>? Split(
        Walls walls, Span<Claim> claims, int channels, in Rewards rewards, SolverSettings settings, Arena arena)
    {
        List<Func<Arena, Timetable>> parts = [];
        while (Batch.Take(claims, channels, new Claim[claims.Length], arena) is { } batch)
        {
            var tilted = new TiltedWalls(walls, batch.Tilt);
            parts.Add(inner =>
                new Timetable(tilted, batch.Claims, channels, null, default, inner, settings.Cancellation));
        }

        (double weight, double[] horizons) = (rewards.Weight, rewards.Horizons.ToArray());
        if ((horizons is [.., var last] ? Spell.Cover(walls, last, SpellSteepness) : []) is not { } spells)
        {
            return null;
        }

        foreach (Spell spell in spells)
        {
            // The first spell has today, and the last has a date that is late by rounding.
            double from = spell == spells[0] ? double.NegativeInfinity : spell.From;
            double to = spell == spells[^1] ? double.PositiveInfinity : spell.To;
            double[] ends = Array.ConvertAll(horizons, horizon => Math.Min(horizon, to));
            if (Search.NextAfter(walls.Watch.Dates, from) <= to)
            {
                var tilted = new TiltedWalls(walls, spell.Tilt, from, to);
                parts.Add(inner =>
                    new Timetable(tilted, [], channels, null, new Rewards(weight, ends), inner, settings.Cancellation));
            }
        }

        return parts;
    }
}

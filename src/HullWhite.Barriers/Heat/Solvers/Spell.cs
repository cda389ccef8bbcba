using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>A stretch of time, the measure under which the reward is mild on it, and how steep it is then.</summary>
internal readonly record struct Spell(double From, double To, double Tilt, double Steepness)
{
    // A limit: each spell is solved from today.
    private const int MostSpells = 4096;

    // Fitted: the reward's slope is monotone, so a few samples find how steep it gets.
    private const int SteepnessSamples = 6;

    /// <summary>
    /// A touch that is all but certain to come at once leaves little at stake, as does one that is all but impossible.
    /// </summary>
    public static double AtStake(double value, double firstReward) =>
        Math.Min(Math.Abs(value), Math.Abs(value - firstReward));

    /// <summary>The walls under its measure, with a settlement at each of its ends but today.</summary>
    public Corridor CorridorOf(Walls walls, Plan plan) => new(walls, Tilt, From > 0 ? [From, To] : [To], plan);

    /// <summary>
    /// The spells up to a horizon, or null if they would be too many. At market volatilities there is one.
    /// </summary>
    public static List<Spell>? Cover(Walls walls, double horizon, double mostSteepness)
    {
        horizon = Math.Min(horizon, walls.Watch.To);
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

            if (steepness <= mostSteepness)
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

using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Values a timetable by a roll: on even grids if they suit it, and else on cells.</summary>
internal static class RollEngine
{
    /// <summary>Derived: the exponent of a steeper term leaves the range of the vector exponential.</summary>
    public const double MostSteepness = 8;

    /// <summary>The claims come by expiry. Under rules the walls may be watched between the dates too.</summary>
    public static Timetable TimetableOf(
        Walls walls, ReadOnlySpan<Claim> claims, Rules? rules, in Rewards rewards, SolverSettings settings, Arena arena)
    {
        var timetable = new Timetable(walls, claims, 1, rules, rewards, arena, settings.Cancellation);
        if (walls.Watch.Dates is not null)
        {
            return timetable;
        }

        double[] times = [.. timetable.Dates.ToArray().Select(date => date.Time)];
        var settled =
            new SettledWalls(walls, times, PlanOf(timetable, settings, TotalError.Goals(settings).Second, arena).Plan);
        return new Timetable(settled, claims, 1, rules, rewards, arena, settings.Cancellation)
        {
            IsWatchedBetween = true,
        };
    }

    public static RollPlan PlanOf(Timetable timetable, SolverSettings settings, double goal, Arena arena) =>
        new(timetable, new Plan(settings, goal, timetable.Scale, timetable.Steepness, arena));

    /// <summary>Whether one measure serves all the terms of a roll.</summary>
    public static bool IsMild(RollPlan roll) =>
        roll.Timetable.Steepness <= MostSteepness || roll.FreeDates == roll.Timetable.Dates.Length;

    /// <summary>A maker of fields for a roll. One that marches tells a list what it finds on the way.</summary>
    public static Func<RollField> FieldsFor(RollPlan roll, List<Passage>? passages = null) =>
        roll.Timetable.Walls is SettledWalls walls ? () => new MarchedField(roll, walls) { Passages = passages }
        : new GridPlan(roll) is { Suits: true } grids ? () => new GridField(roll, grids)
        : () => new CellField(roll);

    /// <summary>Writes each channel's value, or under rules the one value. Returns false if it is too steep.</summary>
    public static bool TrySolve(Timetable timetable, SolverSettings settings, Arena arena, Span<Solution> values)
    {
        (double first, double second) = TotalError.Goals(settings);
        if (!Attempt(PlanOf(timetable, settings, first, arena), values))
        {
            return false;
        }

        // A roll that ran out of work would only do so sooner.
        return TotalError.Meets(values, settings) || double.IsPositiveInfinity(values[0].Error)
            || Attempt(PlanOf(timetable, settings, second, arena), values);
    }

    /// <summary>The intervals of x on which each of a solved timetable's rights is used.</summary>
    public static List<Interval>[] UsesOf(Timetable timetable, int rights)
    {
        List<Interval>[] uses = [.. Enumerable.Range(0, rights).Select(_ => new List<Interval>())];
        foreach (Date date in timetable.Dates)
        {
            foreach (Piece piece in timetable.PiecesOf(date))
            {
                if (piece.Right >= 0)
                {
                    uses[piece.Right].Add(piece.Range);
                }
            }
        }

        return uses;
    }

    /// <summary>The error of one channel's value on a field that has been rolled.</summary>
    public static double ErrorOf(RollPlan roll, RollField field, int channel, double value)
    {
        (double Scale, double Rounding) size = roll.Timetable.SizeOf(channel);
        return TotalError.Of(field.Error * size.Scale, size, value, roll.Timetable.Errors, roll.Plan);
    }

    private static bool Attempt(RollPlan roll, Span<Solution> values)
    {
        values.Clear();
        if (!IsMild(roll))
        {
            return false;
        }

        Func<RollField> fields = FieldsFor(roll);
        RollField field = fields();
        bool goesForward = !roll.Timetable.IsLinked && roll.Plan.Settings.GoesForward(isCheaper: values.Length > 1);
        if (goesForward)
        {
            new Roll(roll, field).Forward(values);
        }

        for (int channel = 0; channel < values.Length; channel++)
        {
            Solution value = goesForward
                ? values[channel]
                : new Roll(roll, field = channel == 0 ? field : fields()).Backward(channel);
            values[channel] = value with { Error = ErrorOf(roll, field, channel, value.Value) };
        }

        // A field's rounding would swamp the derivatives on a date of tiny variance. Once its rights are decided, it
        // may need no field.
        return !(roll.Timetable.HasRights && roll.Plan.Settings.Derivatives)
            || (new RollPlan(roll.Timetable, roll.Plan) is var again
                && (again.FreeDates == roll.FreeDates || Attempt(again, values)));
    }
}

using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Values a timetable by a roll: on even grids if they suit it, and else on sheets.</summary>
internal static class RollEngine
{
    // Derived: the exponent of a steeper term leaves the range of the vector exponential.
    private const double MostSteepness = 8;

    // Fitted: from this many dates on, a march's worst case is slower than sheets.
    private const int DatesForSheets = 64;

    /// <summary>The claims come by expiry. Under rules the walls may be watched between the dates too.</summary>
    public static Timetable TimetableOf(
        Walls walls, ReadOnlySpan<Claim> claims, Rules rules, in Rewards rewards, SolverSettings settings, Arena arena)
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

    /// <summary>A maker of fields for a roll, or null if there is none that suits it.</summary>
    public static Func<RollField>? FieldsFor(RollPlan roll)
    {
        Timetable timetable = roll.Timetable;
        return timetable.Steepness > MostSteepness && roll.FreeDates < timetable.Dates.Length ? null
            : !timetable.IsWatchedBetween && new GridPlan(roll) is { Suits: true } grids
                ? () => new GridField(roll, grids)
            : timetable.IsLinked ? () => new SheetField(roll, timetable.Walls)
            : null;
    }

    /// <summary>
    /// Whether sheets should stand in for grids where there are no rules. A march takes a few dates the faster, but its
    /// time may grow as their square.
    /// </summary>
    public static bool SuitsSheets(RollPlan roll) =>
        roll.Timetable is { IsLinked: false, HasBlur: false, Steepness: <= MostSteepness }
        && roll.Timetable.Dates.Length - roll.FreeDates >= DatesForSheets;

    /// <summary>Writes each channel's value, or under rules the one value. Returns false if no roll suits.</summary>
    public static bool TrySolve(Timetable timetable, SolverSettings settings, Arena arena, Span<Solution> values)
    {
        (double first, double second) = TotalError.Goals(settings);
        return Attempt(PlanOf(timetable, settings, first, arena), values)
            && (TotalError.Meets(values, settings) || Attempt(PlanOf(timetable, settings, second, arena), values));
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

    private static bool TryDensity(RollPlan roll, Span<Solution> values)
    {
        if (!SuitsSheets(roll))
        {
            return false;
        }

        RollField field = DensityRoll.Solve(roll, values);
        for (int channel = 0; channel < values.Length; channel++)
        {
            values[channel] = values[channel] with { Error = ErrorOf(roll, field, channel, values[channel].Value) };
        }

        bool meets = TotalError.Meets(values, roll.Plan.Settings);
        values[..(meets ? 0 : values.Length)].Clear();
        return meets;
    }

    private static bool Attempt(RollPlan roll, Span<Solution> values)
    {
        values.Clear();
        if (FieldsFor(roll) is not { } fields)
        {
            return TryDensity(roll, values);
        }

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

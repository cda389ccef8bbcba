using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Values a timetable by a roll.</summary>
internal static class RollEngine
{
    /// <summary>A maker of fields for a roll, or null if even grids do not suit it.</summary>
    public static Func<RollField>? FieldsFor(RollPlan roll) =>
        new GridPlan(roll) is { Suits: true } grids ? () => new GridField(roll, grids) : null;

    public static RollPlan PlanOf(Timetable timetable, SolverSettings settings, double goal, Arena arena) =>
        new(timetable, new Plan(settings, goal, timetable.Scale, timetable.Steepness, arena));

    /// <summary>Writes each channel's value, or under rules the one value. Returns false if no roll suits.</summary>
    public static bool TrySolve(Timetable timetable, SolverSettings settings, Arena arena, Span<Solution> values)
    {
        (double first, double second) = TotalError.Goals(settings);
        return Attempt(PlanOf(timetable, settings, first, arena), values)
            && (TotalError.Meets(values, settings) || Attempt(PlanOf(timetable, settings, second, arena), values));
    }

    private static bool Attempt(RollPlan roll, Span<Solution> values)
    {
        values.Clear();
        if (FieldsFor(roll) is not { } fields)
        {
            return false;
        }

        Timetable timetable = roll.Timetable;
        RollField field = fields();
        if (!timetable.IsLinked && roll.Plan.Settings.GoesForward(isCheaper: values.Length > 1))
        {
            new Roll(roll, field).Forward(values);
        }
        else
        {
            for (int channel = 0; channel < values.Length; channel++)
            {
                values[channel] = new Roll(roll, field = channel == 0 ? field : fields()).Backward(channel);
            }
        }

        for (int channel = 0; channel < values.Length; channel++)
        {
            (double Scale, double Rounding) size = timetable.SizeOf(channel);
            double error =
                TotalError.Of(field.Error * size.Scale, size, values[channel].Value, timetable.Errors, roll.Plan);
            values[channel] = values[channel] with { Error = error };
        }

        return true;
    }
}

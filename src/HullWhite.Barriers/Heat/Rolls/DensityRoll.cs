namespace HullWhite.Barriers.Heat;

/// <summary>
/// Takes the density forward on sheets, or one of its derivatives by the start. A wall that advances cuts away what its
/// earlier cuts left, so each date costs the same however faint the steps. A value keeps the trace of every cut.
/// </summary>
internal sealed class DensityRoll : Roll
{
    private readonly RollPlan _roll;
    private readonly int _order;
    private readonly Solution[] _values;

    private DensityRoll(RollPlan roll, SheetField field, Solution[] values)
        : base(roll, field)
    {
        _roll = roll;
        _order = field.StartOrder;
        _values = values;
    }

    /// <summary>
    /// Writes the value of each channel of a timetable with no rules, and returns the field of the values.
    /// </summary>
    public static RollField Solve(RollPlan roll, Span<Solution> values)
    {
        var sums = new Solution[values.Length];
        SheetField Pass(int order)
        {
            var field = new SheetField(roll, roll.Timetable.Walls) { StartOrder = order };
            new DensityRoll(roll, field, sums).Forward(new Solution[sums.Length]);
            return field;
        }

        SheetField density = Pass(0);
        if (roll.Plan.Settings.Derivatives)
        {
            Pass(1);
            Pass(2);
        }

        sums.CopyTo(values);
        return density;
    }

    protected override void Note(int date, in Piece piece, ReadOnlySpan<TermValue> values, double byBlur)
    {
        double sum = 0;
        foreach (TermValue value in values)
        {
            sum += value.Value;
        }

        // A free date has closed forms, unless no path is left to pay.
        Span<Date> dates = _roll.Timetable.Dates;
        double variance = dates[_roll.FreeDates].Variance;
        _values[piece.Channel] += (date < _roll.FreeDates, _order) switch
        {
            (true, 0) when sum != 0 => piece.AsClaim(dates[date]).Free(_roll.Plan.Settings.Derivatives),
            (false, 0) => new Solution(sum, 0),
            (false, 1) => new Solution(0, 0, Slope: sum / Math.Sqrt(variance)),
            (false, _) => new Solution(0, 0, Curvature: sum / variance),
            _ => default,
        };
    }
}

namespace HullWhite.Barriers.Reference;

/// <summary>Where and how often a contract's rights are used, by Crank-Nicolson.</summary>
public static class ExerciseReference
{
    /// <summary>
    /// For each right after today: its time, the short rates that part its use from its lapse, and the risk-neutral
    /// chance that it is the one used. No other decision may share a right's time.
    /// </summary>
    public static IEnumerable<(double Time, double[] ShortRates, double Chance)> Dates(
        ReferenceCase source, int spaceNodes, int timeSteps)
    {
        TermSheet sheet = TermSheets.From(source);
        var resolution = new Resolution(spaceNodes, timeSteps);
        var sweep = new KnockOutSweep(sheet, resolution with { Refinement = 4 });
        sweep.Price();
        Right[] rights = [.. sheet.Decisions.OfType<Right>().Where(right => right.Time > 0)];
        return rights.Select((right, index) =>
        {
            double unit = 1 / sheet.Model.ShiftDiscount(right.Time);
            double shift = sheet.Model.Shift(Math.BitIncrement(right.Time));
            TermSheet indicator = sheet with
            {
                Decisions = [.. rights[..index].Select(earlier => Stop(earlier, 0)), Stop(right, unit)],
                Barrier = sheet.Barrier with { Rebate = 0 },
                IsUndiscounted = true,
            };
            double[] rates = [.. sweep.Boundaries[right.Time].Select(x => x + shift)];
            return (right.Time, rates, CrankNicolson.Extrapolated(indicator, resolution));
        });

        Decision Stop(Right right, double amount) =>
            new Stopping(right.Time, x => right.Before(x, sweep.After[right.Time](x)).Branch == Right.Used, amount);
    }

    private sealed record Stopping(double Time, Func<double, bool> Stops, double Amount) : Decision(Time)
    {
        public override IEnumerable<double> PathTimes => [Time];

        public override Outcome Before(double deviation, double after) =>
            Stops(deviation) ? new(Amount, 1) : new(after);

        public override double Paid(SimulatedPath path) => throw new NotSupportedException("It needs the grid.");
    }
}

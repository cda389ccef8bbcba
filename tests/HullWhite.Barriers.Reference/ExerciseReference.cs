namespace HullWhite.Barriers.Reference;

/// <summary>Where a contract's rights are used, and what a use is worth, by Crank-Nicolson.</summary>
public static class ExerciseReference
{
    /// <summary>
    /// For each right after today: its time, the short rates that part its use from its lapse, and today's price of 1
    /// paid at that time if it is used then. Rights must not share a time.
    /// </summary>
    public static IEnumerable<(double Time, double[] ShortRates, double UnitIfUsed)> Dates(
        ReferenceCase source, int spaceNodes, int timeSteps)
    {
        TermSheet sheet = TermSheets.From(source);
        var resolution = new Resolution(spaceNodes, timeSteps);
        var sweep = new KnockOutSweep(sheet, resolution with { Refinement = 4 });
        sweep.Price();
        Right[] rights = [.. sheet.Decisions.OfType<Right>().Where(right => right.Time > 0)];
        return rights.Select((right, index) =>
        {
            Decision[] stops = [.. rights[..(index + 1)].Select(earlier => Stop(earlier, earlier == right ? 1 : 0))];
            double shift = sheet.Model.Shift(Math.BitIncrement(right.Time));
            TermSheet claim = sheet with { Decisions = stops, Barrier = sheet.Barrier with { Rebate = 0 } };
            return (
                right.Time,
                sweep.Boundaries[right.Time].Select(x => x + shift).ToArray(),
                CrankNicolson.Extrapolated(claim, resolution));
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

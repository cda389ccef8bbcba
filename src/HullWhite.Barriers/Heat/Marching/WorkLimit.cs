namespace HullWhite.Barriers.Heat;

/// <summary>
/// Counts the work of one march, in tries at a layer with a short history, and looks out for cancellation.
/// </summary>
internal sealed class WorkLimit(int stages, Plan plan)
{
    // Limits, which keep a march within about a second: tries in all, and more for each stage.
    private const int MostTries = 30_000;
    private const int TriesPerStage = 100;

    // Fitted: a history of this many points doubles the cost of a try. Plain elimination never merges old layers, so
    // there the points grow with the stages even when all is well.
    private const int PointsPerTry = 500;
    private const int UnmergedPointsPerStage = 10;

    // A choice: once the error is this many goals a refusal should come soon, so each try counts as several.
    private const double Hopeless = 1000;
    private const int HopelessTries = 20;

    private readonly int _pointsPerTry =
        PointsPerTry + (plan.Settings.Solver == VolterraSolver.Elimination ? UnmergedPointsPerStage * stages : 0);

    public long Done { get; private set; }

    /// <summary>Once the work is spent, every layer is taken as it comes, and its error is reported.</summary>
    public bool IsSpent => Done >= MostTries + (long)TriesPerStage * stages;

    public void Try(int points, ErrorBudget budget)
    {
        plan.Settings.Cancellation.ThrowIfCancellationRequested();
        Done += (points < _pointsPerTry ? 1 : 1 + points / _pointsPerTry)
            * (budget.Spent > Hopeless * plan.Goal ? HopelessTries : 1);
    }
}

namespace HullWhite.Barriers.Heat;

/// <summary>What the parts of one march share.</summary>
internal sealed class MarchState(FreeField free, Influence influence, int stages, Plan plan)
{
    public Plan Plan { get; } = plan;

    public Field Field { get; } = new(free, plan);

    public Influence Influence => influence;

    public Edges Edges { get; } = new(plan);

    public ErrorBudget Budget { get; } = new(free.Channels, stages, plan);

    public WorkLimit Work { get; } = new(stages, plan);

    /// <summary>Starts on a try at a layer.</summary>
    public void BeginTry()
    {
        Work.Try(Field.History.GatheredPoints, Budget);
        foreach (ref double error in Budget.Pending)
        {
            error = 0;
        }
    }
}

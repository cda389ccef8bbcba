namespace HullWhite.Barriers.Heat;

/// <summary>The backward march of a reward paid at the touch. It is wanted only for its fluxes and its gates.</summary>
internal sealed class RewardMarch(TiltedReward reward, Corridor corridor, Plan plan)
    : March(
        corridor, -1, new RewardField(reward, corridor, plan), new StartInfluence(reward.Alive.Variance, plan), plan)
{
    /// <summary>Returns the error of the layers.</summary>
    public double Cross()
    {
        NoteSupport(-reward.Alive.Variance, double.NegativeInfinity, double.PositiveInfinity);
        AddEdges(reward.Alive);
        Walk(pastSettlements: !(reward.Alive.Lower < reward.Alive.Upper));
        return State.Budget.ErrorOf(0);
    }

    protected override void Settle(Settlement settlement)
    {
        if (settlement == reward.Opening)
        {
            NoteSupport(-settlement.Alive.Variance, settlement.Alive.Lower, settlement.Alive.Upper);
            AddEdges(settlement.Alive);
        }
    }

    private void AddEdges(in WallPoint alive)
    {
        foreach (Side side in Sides.Both)
        {
            State.Edges.Add(new Edge(-alive.Variance, alive[side], Ramp: 0));
        }
    }
}

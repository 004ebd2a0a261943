"""A CAM system's side: submits a job, waits until it is computed, and prints the plan's id."""

import argparse
import sys
from pathlib import Path

import grpc
from connection import open_channel, token_metadata
from evenfeed.v1 import plan_pb2, plan_service_pb2, plan_service_pb2_grpc
from retries import Retries


def create_plan(servers: list[str], request: plan_service_pb2.CreatePlanRequest) -> plan_pb2.Plan:
    """Returns the plan once it is ready or has failed. The id comes from the content, so starting over is safe."""
    retries = Retries(servers)
    while True:
        with open_channel(retries.server) as channel:
            plans = plan_service_pb2_grpc.PlanServiceStub(channel)
            try:
                plan_id = plans.CreatePlan(request, timeout=60, metadata=token_metadata()).plan.id
                watch = plan_service_pb2.WatchPlanRequest(plan_id=plan_id)
                for update in plans.WatchPlan(watch, timeout=60, metadata=token_metadata()):
                    retries.succeeded()
                    plan: plan_pb2.Plan = update.plan
                    if plan.state in (plan_pb2.PLAN_STATE_READY, plan_pb2.PLAN_STATE_FAILED):
                        return plan
                    print(f"{plan.progress.stage or 'queued'}: {plan.progress.fraction:.0%}", file=sys.stderr)
            except grpc.RpcError as error:
                retries.wait_or_raise(error)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="an NC program, a DXF drawing or JSON")
    parser.add_argument("--feed-mm-per-s", type=float, required=True)
    parser.add_argument("--server", action="append", metavar="HOST:PORT", help="repeat it for replicas")
    arguments = parser.parse_args()

    request = plan_service_pb2.CreatePlanRequest(display_name=arguments.file.name)
    request.feed.constant.feed_mm_per_s = arguments.feed_mm_per_s
    try:
        request.job.program.content = arguments.file.read_bytes()
        plan = create_plan(arguments.server or ["localhost:9090"], request)
    except OSError as error:
        sys.exit(str(error))
    except grpc.RpcError as error:
        sys.exit(f"{error.code().name}: {error.details()}")
    if plan.state == plan_pb2.PLAN_STATE_FAILED:
        sys.exit(f"the plan {plan.id} failed: {plan.failure.message}")
    for warning in plan.header.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    print(plan.id)


if __name__ == "__main__":
    main()

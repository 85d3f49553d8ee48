"""The seven algorithms, by the names in `ALGORITHMS`."""

from core.evolution.algorithms.algorithm import Algorithm
from core.evolution.algorithms.ibea import Ibea
from core.evolution.algorithms.mocell import Mocell
from core.evolution.algorithms.moead import Moead
from core.evolution.algorithms.nsga2 import Nsga2
from core.evolution.algorithms.pesa2 import Pesa2
from core.evolution.algorithms.sms_emoa import SmsEmoa
from core.evolution.algorithms.spea2 import Spea2

CLASSES: dict[str, type[Algorithm]] = {
    "nsga2": Nsga2,
    "spea2": Spea2,
    "mocell": Mocell,
    "pesa2": Pesa2,
    "ibea": Ibea,
    "sms-emoa": SmsEmoa,
    "moead": Moead,
}

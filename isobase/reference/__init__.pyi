from . import layer as layer
from . import rocking as rocking
from . import vibration as vibration

// One saturated link of 802.11g or 802.11p in ns-3, carrying 1000-byte UDP packets for 10 s.
// It prints the throughput of the payload in bits a second.
//
//   ofdm --standard=g|p --mode=ErpOfdmRate54Mbps

#include <iostream>

#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/network-module.h"
#include "ns3/wifi-module.h"

using namespace ns3;

constexpr int kPayloadBytes = 1000, kUdpAndIpBytes = 28;
constexpr double kSeconds = 10;

long delivered = 0;

bool Receive(Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&) {
    delivered++;
    return true;
}

// Keeps a few packets in the sender's queue.
void Offer(Ptr<WifiNetDevice> from, Address to) {
    const uint16_t kIpv4 = 0x0800;
    while (from->GetMac()->GetTxop()->GetWifiMacQueue()->GetNPackets() < 10) {
        from->Send(Create<Packet>(kPayloadBytes + kUdpAndIpBytes), to, kIpv4);
    }
    Simulator::Schedule(MilliSeconds(1), &Offer, from, to);
}

int main(int argc, char** argv) {
    std::string standard, mode;
    CommandLine cmd;
    cmd.AddValue("standard", "g or p", standard);
    cmd.AddValue("mode", "ns-3's name of the data rate", mode);
    cmd.Parse(argc, argv);

    NodeContainer nodes(2);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(5));
    mobility.Install(nodes);

    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiHelper wifi;
    wifi.SetStandard(standard == "g" ? WIFI_STANDARD_80211g : WIFI_STANDARD_80211p);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue(mode), "ControlMode", StringValue(mode));
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    NetDeviceContainer radios = wifi.Install(phy, mac, nodes);
    if (standard == "g") {  // ns-3 keeps the long slot in an ad hoc network
        for (int i = 0; i < 2; i++) DynamicCast<WifiNetDevice>(radios.Get(i))->GetPhy()->SetSlot(MicroSeconds(9));
    }

    radios.Get(1)->SetReceiveCallback(MakeCallback(&Receive));
    Simulator::Schedule(Seconds(1), &Offer, DynamicCast<WifiNetDevice>(radios.Get(0)), radios.Get(1)->GetAddress());
    Simulator::Stop(Seconds(1 + kSeconds));
    Simulator::Run();
    Simulator::Destroy();
    std::cout << long(delivered * kPayloadBytes * 8 / kSeconds) << "\n";
}
